var set of {2,7}: t;
constraint card(t)=2;
constraint {2,3} < t;
