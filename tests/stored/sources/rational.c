float main(float x) { return x; }
