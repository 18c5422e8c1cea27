// What JavaScript needs in order to save the kernel's state, and to put it back.
export { mark, reserve } from '../core/arena';
