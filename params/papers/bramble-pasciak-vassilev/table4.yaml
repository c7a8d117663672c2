title: "Bramble–Pasciak–Vassilev, Table 4 (reconstruction): relative error of UMG and BPMG after 40 steps"
base: table4.prm
names:
  n: Mesh/Cells
  method:
    UMG: {}
    BPMG: {Solver/Method: bramble-pasciak-cg, Solver/Scale: 1/2}
rows: [n]
columns: [method]
show: [errors/natural]
tolerance: {relative: 1e-5, absolute: 1e-10}
cases:
  - {method: UMG, n: 8, reference: 2.737763e-06}
  - {method: UMG, n: 16, reference: 2.486905e-06}
  - {method: UMG, n: 32, reference: 2.781862e-06}
  - {method: UMG, n: 64, reference: 2.637307e-06}
  - {method: BPMG, n: 8, reference: 6.223341e-11}
  - {method: BPMG, n: 16, reference: 2.619695e-10}
  - {method: BPMG, n: 32, reference: 3.448444e-10}
  - {method: BPMG, n: 64, reference: 3.644407e-10}
