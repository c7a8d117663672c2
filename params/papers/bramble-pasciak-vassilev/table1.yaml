title: "Bramble–Pasciak–Vassilev, Table 1 (reconstruction): relative error of UID, USTD and BPID after 200 steps"
base: table1.prm
names:
  n: Mesh/Cells
  method:
    UID: {}
    USTD: {Solver/Method: nonlinear-uzawa, Solver/Velocity steps: 1}
    BPID: {Solver/Method: bramble-pasciak-cg, Solver/Scale: auto}  # 0.9 λmin(A)
rows: [n]
columns: [method]
show: [errors/natural]
tolerance: {relative: 1e-5, absolute: 1e-10}
cases:
  - {method: UID, n: 8, reference: 2.398267e-03}
  - {method: UID, n: 16, reference: 2.638130e-01}
  - {method: UID, n: 32, reference: 1.016931e+00}
  - {method: UID, n: 64, reference: 1.992943e+00}
  - {method: USTD, n: 8, reference: 6.340246e-06}
  - {method: USTD, n: 16, reference: 3.252636e-02}
  - {method: USTD, n: 32, reference: 1.338346e-01}
  - {method: USTD, n: 64, reference: 3.521928e+00}
  - {method: BPID, n: 8, reference: 1.382731e-15}
  - {method: BPID, n: 16, reference: 2.023709e-11}
  - {method: BPID, n: 32, reference: 3.666889e-05}
  - {method: BPID, n: 64, reference: 1.211598e-02}
