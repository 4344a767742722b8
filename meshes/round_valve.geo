// The section of poppet_pipe.geo, in mm. The axis needs no name.
Point(1) = {0, 0, 0};  Point(2) = {3, 0, 0};    Point(3) = {3, 1, 0};
Point(4) = {1, 1, 0};  Point(5) = {1, 0.6, 0};  Point(6) = {0, 0.6, 0};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6};  Plane Surface(1) = {1};

Field[1] = MathEval;
Field[1].F = "0.04 + 0.025*(x - 1.15)^2";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Surface("gas") = {1};
Physical Curve("inlet") = {6};
Physical Curve("outlet") = {2};
Physical Curve("pipe") = {3, 4, 5};
