import { keysIn, read, write } from "./storage";

/** What has been typed into a form about the open file. A tab sees its own before any other's. */
export class Notes {
  /** Those for which the browser had no room. */
  private readonly unkept = new Map<string, unknown>();

  constructor(
    private readonly folder: string,
    private readonly path: () => string,
  ) {}

  get areKept(): boolean {
    return this.unkept.size === 0;
  }

  get<Value>(key: string, path = this.path()): Value | undefined {
    const name = this.prefix(path) + key;
    return (
      (this.unkept.get(name) as Value) ?? read(sessionStorage, name) ?? read(localStorage, name)
    );
  }

  set(key: string, value: unknown, path = this.path()): void {
    const name = this.prefix(path) + key;
    this.unkept.delete(name);
    if (value === undefined) {
      const own = sessionStorage.getItem(name);
      sessionStorage.removeItem(name);
      if (own === null || own === localStorage.getItem(name)) {
        localStorage.removeItem(name);
      }
    } else if (!write(sessionStorage, name, value) || !write(localStorage, name, value)) {
      this.unkept.set(name, value);
    }
  }

  keys(path = this.path()): string[] {
    const prefix = this.prefix(path);
    const names = [
      ...keysIn(sessionStorage, prefix),
      ...keysIn(localStorage, prefix),
      ...[...this.unkept.keys()].filter((name) => name.startsWith(prefix)),
    ];
    return [...new Set(names)].map((name) => name.slice(prefix.length)).sort();
  }

  /** Brings along those of a file that has been saved under the present name. */
  moveFrom(path: string): void {
    for (const key of this.keys(path).filter((each) => this.get(each) === undefined)) {
      this.set(key, this.get(key, path));
      this.set(key, undefined, path);
    }
  }

  private prefix(path: string): string {
    return `uriel note ${JSON.stringify([this.folder, path])} `;
  }
}
