// The valve held open, with a square member 5 wide and a gap of 2.5, in
// micrometres. The cells shrink towards the member's corners.
Point(1) = {0, 0, 0};     Point(2) = {15, 0, 0};
Point(3) = {15, 4, 0};    Point(4) = {10, 4, 0};
Point(5) = {10, 2.5, 0};  Point(6) = {5, 2.5, 0};
Point(7) = {5, 4, 0};     Point(8) = {0, 4, 0};
For i In {1:8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1:8};
Plane Surface(1) = {1};

Physical Surface("gas") = {1};
Physical Curve("bottom") = {1};
Physical Curve("outlet") = {2};
Physical Curve("top") = {3, 7};
Physical Curve("member") = {4:6};
Physical Curve("inlet") = {8};

Field[1] = MathEval;
Field[1].F = "Min(0.11, 0.015 + 0.1*Sqrt((Abs(x - 7.5) - 2.5)^2 + (y - 2.5)^2))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
