// Half a C-grid around a NACA 0012 with a sharp trailing edge and a chord of 1.
// The far field is 50 chords away.
far = 50;
n_airfoil = 100;  n_wake = 45;  n_normal = 70;

// The standard thickness closes at x = 1.008930411365, which is scaled to 1.
length = 1.008930411365;
For i In {0:200}
  s = length*(1 - Cos(Pi*i/200))/2;
  y = 0.6*(0.2969*Sqrt(s) - 0.126*s - 0.3516*s^2 + 0.2843*s^3 - 0.1015*s^4);
  Point(1 + i) = {s/length, i < 200 ? y/length : 0, 0};
EndFor
Point(301) = {1 - far, 0, 0};
Point(302) = {1, far, 0};
Point(303) = {far, far, 0};
Point(304) = {far, 0, 0};

Spline(1) = {1:201};
Line(2) = {201, 304};
Circle(3) = {301, 201, 302};
Line(4) = {302, 303};
Line(5) = {1, 301};
Line(6) = {201, 302};
Line(7) = {304, 303};
Curve Loop(1) = {1, 6, -3, -5};  Plane Surface(1) = {1};
Curve Loop(2) = {2, 7, -4, -6};  Plane Surface(2) = {2};

Transfinite Curve {1} = n_airfoil + 1 Using Bump 0.1;
Transfinite Curve {3} = n_airfoil + 1 Using Progression 0.975;
Transfinite Curve {2, 4} = n_wake + 1 Using Progression 1.2;
Transfinite Curve {5, 6, 7} = n_normal + 1 Using Progression 1.14;
Transfinite Surface {1, 2};

Physical Surface("gas") = {1, 2};
Physical Curve("airfoil") = {1};
Physical Curve("symmetry") = {2, 5};
Physical Curve("far") = {3, 4, 7};
