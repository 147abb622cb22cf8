// The terms of the STRIDE-like model, which the notebooks fit and the benchmark times.

/** Of the event rate, and of survival. */
export const STRIDE_TERMS: string[] = ['treat', 'ncd', 'age', 'female', 'white'];

/** Of the chance to be a structural zero. */
export const STRIDE_ZERO_TERMS: string[] = ['treat', 'female', 'white'];
