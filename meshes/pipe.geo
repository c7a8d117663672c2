// A pipe of radius 1 and length 3 along z, in curved hexahedra.    gmsh -3 pipe.geo
Point(9) = {0, 0, 0};
For k In {0:3}
  Point(1 + k) = {0.5 * Cos(k * Pi / 2), 0.5 * Sin(k * Pi / 2), 0};
  Point(5 + k) = {Cos(k * Pi / 2), Sin(k * Pi / 2), 0};
EndFor
For k In {0:3}
  Line(1 + k) = {1 + k, 1 + (k + 1) % 4};
  Circle(5 + k) = {5 + k, 9, 5 + (k + 1) % 4};
  Line(9 + k) = {1 + k, 5 + k};
EndFor
For k In {0:3}
  Curve Loop(1 + k) = {9 + k, 5 + k, -(9 + (k + 1) % 4), -(1 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Curve Loop(5) = {1:4};
Plane Surface(5) = {5};
Transfinite Curve{1:8} = 3;
Transfinite Curve{9:12} = 2;
Transfinite Surface{1:5};
Recombine Surface{1:5};
outlet[] = {}; wall[] = {}; fluid[] = {};
For k In {1:5}
  made[] = Extrude {0, 0, 3} { Surface{k}; Layers{4}; Recombine; };
  outlet[] += made[0];
  fluid[] += made[1];
  If (k < 5)
    wall[] += made[3];
  EndIf
EndFor
Physical Surface("inlet") = {1:5};
Physical Surface("outlet") = {outlet[]};
Physical Surface("wall") = {wall[]};
Physical Volume("fluid") = {fluid[]};
Mesh.ElementOrder = 2;
