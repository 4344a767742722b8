// A plate from x = 0 that turns up by 10 degrees at x = 1.
rise = 1.2*Tan(10*Pi/180);
xs[] = {-0.1, 0, 1, 2.2};
ys[] = {0, 0, 0, rise};
For i In {0:3}
  Point(1 + i) = {xs[i], ys[i], 0};
  Point(5 + i) = {xs[i], ys[i] + 0.7, 0};
  Line(7 + i) = {1 + i, 5 + i};
EndFor
For i In {1:3}
  Line(i) = {i, i + 1};
  Line(3 + i) = {4 + i, 5 + i};
  Curve Loop(i) = {i, 7 + i, -(3 + i), -(6 + i)};
  Plane Surface(i) = {i};
EndFor

Transfinite Curve {1, 4} = 11 Using Progression 0.77;
Transfinite Curve {2, 5} = 71 Using Progression 1.035;
Transfinite Curve {3, 6} = 51;
Transfinite Curve {7:10} = 71 Using Progression 1.045;
Transfinite Surface {1:3};

Physical Surface("gas") = {1:3};
Physical Curve("symmetry") = {1};
Physical Curve("wall") = {2, 3};
Physical Curve("far") = {4:7};
Physical Curve("outflow") = {10};
