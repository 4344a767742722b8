// The unit disc, in cells of one size.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};
Physical Curve("drum") = {1};
Physical Surface("gas") = {1};
Mesh.MeshSizeMin = 1/16;
Mesh.MeshSizeMax = 1/16;
