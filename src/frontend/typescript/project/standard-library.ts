const reading = (self: string): string => `
  [Symbol.iterator](): Iterator<T>;
  at(index: number): T | undefined;
  slice(start?: number, end?: number): T[];
  concat(...items: (T | readonly T[])[]): T[];
  includes(value: T): boolean;
  every<S extends T>(test: (value: T, index: number, array: ${self}) => value is S): this is ${self.replace("T", "S")};
  every(test: (value: T, index: number, array: ${self}) => unknown): boolean;
  some(test: (value: T, index: number, array: ${self}) => unknown): boolean;
  reduce(add: (total: T, value: T, index: number, array: ${self}) => T, initial: T): T;
  reduce<U>(add: (total: U, value: T, index: number, array: ${self}) => U, initial: U): U;`;

/**
 * All of JavaScript's library that a model can use. The real one takes longer to check than most models to prove.
 * A primitive needs a member, or it would be assignable to any type whose fields are all optional.
 */
export const STANDARD_LIBRARY = `
interface SymbolConstructor { readonly iterator: unique symbol }
declare var Symbol: SymbolConstructor;
type IteratorResult<T, TReturn = any> = { done?: false; value: T } | { done: true; value: TReturn };
interface Iterator<T, TReturn = any, TNext = any> { next(...[value]: [] | [TNext]): IteratorResult<T, TReturn> }
interface Iterable<T, TReturn = any, TNext = any> { [Symbol.iterator](): Iterator<T, TReturn, TNext> }
interface ReadonlyArray<T> { readonly length: number; readonly [index: number]: T; ${reading("readonly T[]")} }
interface Array<T> {
  length: number;
  [index: number]: T;
  ${reading("T[]")}
  push(...items: T[]): number;
  pop(): T | undefined;
  shift(): T | undefined;
}
interface ReadonlySet<T> extends Iterable<T> { readonly size: number; has(value: T): boolean }
interface Set<T> extends ReadonlySet<T> { add(value: T): this; delete(value: T): boolean; clear(): void }
declare var Set: { new <T = any>(values?: Iterable<T> | null): Set<T> };
interface ReadonlyMap<K, V> extends Iterable<[K, V]> { readonly size: number; has(key: K): boolean; get(key: K): V | undefined }
interface Map<K, V> extends ReadonlyMap<K, V> { set(key: K, value: V): this; delete(key: K): boolean; clear(): void }
declare var Map: { new (): Map<any, any>; new <K, V>(entries?: Iterable<readonly [K, V]> | null): Map<K, V> };
interface Boolean { valueOf(): boolean }
interface CallableFunction {}
interface Function {}
interface IArguments {}
interface NewableFunction {}
interface Number { valueOf(): number }
interface Object {}
interface RegExp {}
interface String { valueOf(): string }
interface Symbol {}
type NoInfer<T> = intrinsic;
type Partial<T> = { [Key in keyof T]?: T[Key] };
type Exclude<T, U> = T extends U ? never : T;
type Extract<T, U> = T extends U ? T : never;
type Readonly<T> = { readonly [Key in keyof T]: T[Key] };
type Record<Keys extends keyof any, T> = { [Key in Keys]: T };
type Pick<T, Keys extends keyof T> = { [Key in Keys]: T[Key] };
type Omit<T, Keys extends keyof any> = Pick<T, Exclude<keyof T, Keys>>;
type NonNullable<T> = T & {};
declare const Math: {
  ceil(value: number): number;
  trunc(value: number): number;
  floor(value: number): number;
  abs(value: number): number;
  min(first: number, ...rest: number[]): number;
  max(first: number, ...rest: number[]): number;
};
`;
