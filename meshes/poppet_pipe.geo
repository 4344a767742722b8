// In mm: a port that widens into a pipe. The rim between them is the valve's seat.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 1, 0, 0, 0.6};
Cylinder(2) = {1, 0, 0, 2, 0, 0, 1};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

inlet() = Surface In BoundingBox{-0.1, -2, -2, 0.1, 2, 2};
outlet() = Surface In BoundingBox{2.9, -2, -2, 3.1, 2, 2};
pipe() = Surface{:};
pipe() -= {inlet(), outlet()};
Physical Surface("inlet") = inlet();
Physical Surface("outlet") = outlet();
Physical Surface("pipe") = pipe();
Physical Volume("gas") = {3};

Field[1] = MathEval;
Field[1].F = "0.12 + 0.07*(x - 1.15)^2";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
