// Schaefer and Turek's channel, in about 6000 triangles.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2.2, 0.41};
Disk(2) = {0.2, 0.2, 0, 0.05};
BooleanDifference(3) = { Surface{1}; Delete; } { Surface{2}; Delete; };

e = 1e-4;
Physical Surface("gas") = {3};
Physical Curve("inlet") = Curve In BoundingBox {-e, -e, -e, e, 0.41 + e, e};
Physical Curve("outlet") = Curve In BoundingBox {2.2 - e, -e, -e, 2.2 + e, 0.41 + e, e};
Physical Curve("cylinder") = Curve In BoundingBox {0.1, 0.1, -e, 0.3, 0.3, e};
Physical Curve("walls") = Curve In BoundingBox {-e, -e, -e, 2.2 + e, e, e};
Physical Curve("walls") += Curve In BoundingBox {-e, 0.41 - e, -e, 2.2 + e, 0.41 + e, e};

Field[1] = MathEval;
Field[1].F = "Min(0.03, 0.003 + 0.07*(Sqrt((x - 0.2)^2 + (y - 0.2)^2) - 0.05))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
