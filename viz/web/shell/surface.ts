// What pictures are drawn on: a canvas, or an SVG file that takes the same calls.

export type Surface = Pick<
  OffscreenCanvasRenderingContext2D,
  | "save"
  | "restore"
  | "translate"
  | "scale"
  | "setLineDash"
  | "lineWidth"
  | "lineCap"
  | "lineJoin"
  | "font"
  | "beginPath"
  | "moveTo"
  | "lineTo"
  | "rect"
  | "arc"
  | "closePath"
  | "fillText"
  | "fillStyle"
  | "strokeStyle"
> & { fill(): void; stroke(): void; clip(): void };

export function canvasSurface(width: number, height: number): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext("2d", { alpha: false });
  if (!context) throw new Error("this browser cannot draw on a canvas in a worker");
  return context;
}

function escaped(text: string): string {
  // XML has no way to write U+FFFE and U+FFFF.
  return text
    .replace(/[\ufffe\uffff]/g, "\ufffd")
    .replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function numbers(...values: number[]): string {
  return values.map((value) => Number(value.toFixed(3))).join(" ");
}

/** Unlike a canvas, it applies the transform when a path is painted. */
export class SvgSurface implements Surface {
  fillStyle = "";
  strokeStyle = "";
  font = "";
  lineWidth = 1;
  lineCap: CanvasLineCap = "butt";
  lineJoin: CanvasLineJoin = "miter";
  // The properties above and these three are what `save` keeps.
  transform = "";
  dashes = "";
  clips: number[] = [];

  readonly #saved: object[] = [];
  readonly #elements: string[] = [];
  #path = "";

  save(): void {
    this.#saved.push(Object.assign({}, this));
  }

  restore(): void {
    Object.assign(this, this.#saved.pop());
  }

  translate(x: number, y: number): void {
    this.transform += `translate(${numbers(x, y)})`;
  }

  scale(x: number, y: number): void {
    this.transform += `scale(${numbers(x, y)})`;
  }

  setLineDash(dashes: Iterable<number>): void {
    this.dashes = numbers(...dashes);
  }

  beginPath(): void {
    this.#path = "";
  }

  moveTo(x: number, y: number): void {
    this.#path += `M${numbers(x, y)}`;
  }

  lineTo(x: number, y: number): void {
    this.#path += (this.#path ? "L" : "M") + numbers(x, y);
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.#path += `M${numbers(x, y)}h${numbers(width)}v${numbers(height)}h${numbers(-width)}z`;
  }

  /** In two halves, since one SVG arc cannot be a whole circle. */
  arc(x: number, y: number, radius: number, from: number, to: number): void {
    this.lineTo(x + radius * Math.cos(from), y + radius * Math.sin(from));
    for (const angle of [(from + to) / 2, to]) {
      const end = numbers(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
      this.#path += `A${numbers(radius, radius)} 0 0 1 ${end}`;
    }
  }

  closePath(): void {
    this.#path += "z";
  }

  fill(): void {
    this.#add(this.#pathElement(`fill="${this.fillStyle}"`));
  }

  stroke(): void {
    const line =
      `fill="none" stroke="${this.strokeStyle}" stroke-width="${numbers(this.lineWidth)}" ` +
      `stroke-linecap="${this.lineCap}" stroke-linejoin="${this.lineJoin}"`;
    this.#add(this.#pathElement(this.dashes ? `${line} stroke-dasharray="${this.dashes}"` : line));
  }

  clip(): void {
    const id = this.#elements.length;
    this.#elements.push(`<clipPath id="clip${id}">${this.#pathElement("")}</clipPath>`);
    this.clips = [...this.clips, id];
  }

  /** The length keeps the layout where the file is opened with other fonts. */
  fillText(text: string, x: number, y: number, length = 0): void {
    this.#add(
      `<text x="${x}" y="${y}" fill="${this.fillStyle}" style="font:${escaped(this.font)}" ` +
        `textLength="${length}" lengthAdjust="spacingAndGlyphs">${escaped(text)}</text>`,
    );
  }

  toBlob(width: number, height: number): Blob {
    const start =
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
      `viewBox="0 0 ${width} ${height}" xml:space="preserve">`;
    return new Blob([[start, ...this.#elements, "</svg>\n"].join("\n")], { type: "image/svg+xml" });
  }

  #pathElement(paint: string): string {
    const moved = this.transform ? ` transform="${this.transform}"` : "";
    return this.#path ? `<path d="${this.#path}"${moved} ${paint}/>` : "";
  }

  #add(element: string): void {
    const opening = this.clips.map((id) => `<g clip-path="url(#clip${id})">`).join("");
    if (element) this.#elements.push(opening + element + "</g>".repeat(this.clips.length));
  }
}
