// A whole NACA 0012 in triangles, for inviscid flow, with a round far field of
// 50 chords. These commands make airfoil.su2.gz of it:
//   gmsh -2 airfoil.geo -o airfoil.su2 && gzip -n9 airfoil.su2
Include "naca_0012.geo";
Delete Physicals;
Delete { Surface{1, 2}; }
Delete { Curve{2:7}; }

mirrored[] = Symmetry {0, 1, 0, 0} { Duplicata { Point{2:200}; } };
Spline(11) = {1, mirrored[], 201};
Circle(12) = {301, 201, 302};
Point(2001) = {1 + far, 0, 0};
Point(2002) = {1, -far, 0};
Circle(13) = {302, 201, 2001};
Circle(14) = {2001, 201, 2002};
Circle(15) = {2002, 201, 301};
Curve Loop(11) = {12:15};
Curve Loop(12) = {1, -11};
Plane Surface(11) = {11, 12};

Transfinite Curve {1, 11} = 91 Using Bump 0.15;
Field[1] = MathEval;
Field[1].F = "Min(0.016 + 0.06*Sqrt(Max(0, Abs(x - 0.5) - 0.5)^2 + y^2) + 0.14*Max(0, Sqrt((x - 0.5)^2 + y^2) - 0.8), 0.003 + 0.2*Min(Sqrt(x^2 + y^2), Sqrt((x - 1)^2 + y^2)))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Surface("gas") = {11};
Physical Curve("airfoil") = {1, 11};
Physical Curve("farfield") = {12:15};
