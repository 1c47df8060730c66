{{ stamped(ref('int_loads')) }}
