// The offer to go on although results would be lost.

/** Whether a refusal names results that would be lost, and so can be overruled. @param {string | null} cause */
export const offersReplace = (cause) => cause?.includes("--replace") ?? false;
