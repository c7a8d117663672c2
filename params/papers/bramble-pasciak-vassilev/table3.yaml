title: "Bramble–Pasciak–Vassilev, Table 3 (reconstruction): relative error of UID and BPID after 200 steps, in their theorems' norms"
base: table3.prm
names:
  n: Mesh/Cells
  method:
    UID: {}
    BPID: {Solver/Method: bramble-pasciak-cg, Solver/Scale: auto}  # 0.9 λmin(A)
rows: [n]
columns: [method]
show: [errors/theorem]
tolerance: {relative: 1e-5, absolute: 1e-10}
cases:
  - {method: UID, n: 8, reference: 3.862269e-03}
  - {method: UID, n: 16, reference: 1.565241e-01}
  - {method: UID, n: 32, reference: 4.546119e-01}
  - {method: UID, n: 64, reference: 6.680890e-01}
  - {method: BPID, n: 8, reference: 3.317205e-16}
  - {method: BPID, n: 16, reference: 2.431193e-12}
  - {method: BPID, n: 32, reference: 2.742891e-06}
  - {method: BPID, n: 64, reference: 3.958462e-04}
