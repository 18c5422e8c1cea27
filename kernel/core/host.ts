// What the kernel asks of JavaScript.

/** Whether the caller's time is up. */
export declare function expired(): bool;

/** Throws. */
export declare function outOfMemory(): void;
