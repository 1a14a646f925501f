Creator "a text editor"
graph [
  node [ id 0 label "Ann" graphics [ x 1 y 2 ] ]
  node [ id 1 label "Bo" ]
  node [ id 2 label "Zo&#235;" ]
  edge [ source 0 target 1 weight 2 ]
  edge [ source 1 target 2 value 0.5 ]
  edge
  [
    source 2
    target 0
  ]
]
