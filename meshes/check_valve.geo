// The housing of check_valve.prm, in mm: a pipe 6 wide, which opens through a
// conical seat into a chamber 13 wide.
SetFactory("OpenCASCADE");
Cylinder(1) = {-10, 0, 0, 6, 0, 0, 3};
Cone(2) = {-4, 0, 0, 3.5, 0, 0, 3, 6.5};
Cylinder(3) = {-0.5, 0, 0, 12.5, 0, 0, 6.5};
BooleanUnion(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};

Field[1] = MathEval;
Field[1].F = "0.9 + 0.11*Abs(x + 3)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

inlet() = Surface In BoundingBox{-10.1, -9, -9, -9.9, 9, 9};
outlet() = Surface In BoundingBox{11.9, -9, -9, 12.1, 9, 9};
housing() = Surface{:};
housing() -= {inlet(), outlet()};

Physical Volume("gas") = {4};
Physical Surface("inlet") = inlet();
Physical Surface("outlet") = outlet();
Physical Surface("housing") = housing();
