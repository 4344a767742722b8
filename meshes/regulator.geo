// Half the section of a pressure regulator, in mm. The seat is at x = 0, with the
// supply to its left. The poppet, its stem and the piston are a body.
DefineConstant[fine = 0.4, coarse = 2];

Point(1) = {-6, 0, 0, coarse};   Point(2) = {0, 0, 0, 2*fine};
Point(3) = {14, 0, 0, coarse};   Point(4) = {14, 10, 0, coarse};
Point(5) = {6, 10, 0, coarse};   Point(6) = {1, 10, 0, coarse};
Point(7) = {1, 2, 0, 1.5*fine};  Point(8) = {0, 2, 0, fine};
Point(9) = {0, 3, 0, fine};      Point(10) = {0, 6, 0, coarse};
Point(11) = {-6, 6, 0, coarse};
For i In {1:11}
  Line(i) = {i, i % 11 + 1};
EndFor
Curve Loop(1) = {1:11};  Plane Surface(1) = {1};

Physical Surface("gas") = {1};
Physical Curve("supply") = {11};
Physical Curve("tank") = {5};
Physical Curve("vent") = {3};
Physical Curve("housing") = {4, 6:10};
