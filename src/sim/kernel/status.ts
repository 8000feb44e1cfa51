// Indexes into STATUSES. The bundler writes constants into the code only from a file that imports nothing.
export const IDLE = 0;
export const SETUP = 1;
export const WORKING = 2;
export const DOWN = 3;
export const OFF = 4;
