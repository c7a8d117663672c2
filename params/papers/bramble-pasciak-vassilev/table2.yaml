title: "Bramble–Pasciak–Vassilev, Table 2 (reconstruction): relative error of UID and USTD after 2000 steps"
base: table2.prm
names:
  n: Mesh/Cells
  method:
    UID: {}
    USTD: {Solver/Method: nonlinear-uzawa, Solver/Velocity steps: 1}
rows: [n]
columns: [method]
show: [errors/natural]
tolerance: {relative: 1e-5, absolute: 1e-10}
cases:
  - {method: UID, n: 8, reference: 1.493450e-16}
  - {method: UID, n: 16, reference: 4.239768e-07}
  - {method: UID, n: 32, reference: 1.786099e-02}
  - {method: UID, n: 64, reference: 1.153456e+00}
  - {method: USTD, n: 8, reference: 6.322020e-17}
  - {method: USTD, n: 16, reference: 2.852333e-14}
  - {method: USTD, n: 32, reference: 1.767831e-04}
  - {method: USTD, n: 64, reference: 7.113253e-02}
