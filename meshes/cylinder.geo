// The channel of Schäfer and Turek, with curved cells at the cylinder.    gmsh -2 cylinder.geo
far = 0.07; near = 0.0125;
Point(1) = {0, 0, 0, far};      Point(2) = {2.2, 0, 0, 1.5 * far};
Point(3) = {2.2, 0.41, 0, 1.5 * far}; Point(4) = {0, 0.41, 0, far};
Point(9) = {0.2, 0.2, 0, near};
For k In {0:3}
  Point(5 + k) = {0.2 + 0.05 * Cos(k * Pi / 2), 0.2 + 0.05 * Sin(k * Pi / 2), 0, near};
EndFor
For k In {0:3}
  Line(1 + k) = {1 + k, 1 + (k + 1) % 4};
  Circle(5 + k) = {5 + k, 9, 5 + (k + 1) % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("fluid") = {1};
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.Smoothing = 20;
Mesh.ElementOrder = 2;
