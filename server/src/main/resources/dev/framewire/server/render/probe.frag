// Writes nothing: only the depth test counts.
void main() {}
