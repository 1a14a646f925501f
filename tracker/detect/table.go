package detect

// table lists the methods, the default first.
func table() []Method {
	return []Method{
		leidenMethod(),
		louvainMethod(),
	}
}
