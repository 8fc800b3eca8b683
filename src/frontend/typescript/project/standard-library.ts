/** All of JavaScript's library that a model can see. The real one takes longer to check than most models to prove. */
export const STANDARD_LIBRARY = `
interface Array<T> { length: number; [index: number]: T }
interface ReadonlyArray<T> { readonly length: number; readonly [index: number]: T }
interface Boolean {}
interface CallableFunction {}
interface Function {}
interface IArguments {}
interface NewableFunction {}
interface Number {}
interface Object {}
interface RegExp {}
interface String {}
interface Symbol {}
type NoInfer<T> = intrinsic;
type Partial<T> = { [Key in keyof T]?: T[Key] };
type Exclude<T, U> = T extends U ? never : T;
type Extract<T, U> = T extends U ? T : never;
declare const Math: {
  floor(value: number): number;
  abs(value: number): number;
  min(first: number, ...rest: number[]): number;
  max(first: number, ...rest: number[]): number;
};
`;
