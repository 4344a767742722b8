// Half of a round orifice of diameter 1 in a wall, and the space behind it.
Point(1) = {0, 0, 0};  Point(2) = {5, 0, 0};  Point(3) = {5, 3.5, 0};
Point(4) = {0, 3.5, 0};  Point(5) = {0, 0.5, 0};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 5};  Line(5) = {5, 1};
Curve Loop(1) = {1:5};  Plane Surface(1) = {1};

Field[1] = MathEval;
Field[1].F = "min(0.02 + 0.04*sqrt(x^2 + (y - 0.5)^2), 0.05 + 0.02*y^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

// The axis needs no name.
Physical Surface("gas") = {1};
Physical Curve("orifice") = {5};
Physical Curve("wall") = {4};
Physical Curve("ambient") = {2, 3};
