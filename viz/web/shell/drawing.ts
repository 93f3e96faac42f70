// The functions that the C imports in order to draw: include/cairo.h and shell.h declare them.
import type { Frame } from "./messages";
import type { Memory } from "./program";
import { canvasSurface, type Surface, SvgSurface } from "./surface";

type Imports = Record<string, (...values: number[]) => unknown>;

function fontOf(size: number, isBold: number): string {
  return `${isBold ? "bold " : ""}${size}px "DejaVu Sans", Verdana, sans-serif`;
}

export class Drawing {
  readonly #ruler = canvasSurface(1, 1);
  readonly #letters = new Intl.Segmenter();
  #screen = canvasSurface(1, 1);
  #onto: Surface = this.#screen;
  #point = { x: 0, y: 0 };
  #fileContent = (): Promise<Blob> => Promise.resolve(new Blob());
  #picture: ImageBitmap | null = null;
  #saved: { name: string; content: Promise<Blob> }[] = [];

  /** What has been drawn since the last call. */
  async collect(): Promise<Pick<Frame, "picture" | "saved">> {
    const picture = this.#picture;
    const files = this.#saved.splice(0);
    this.#picture = null;
    const saved = files.map(async ({ name, content }) => ({ name, content: await content }));
    return { picture, saved: await Promise.all(saved) };
  }

  imports(memory: Memory): Record<string, Imports> {
    return {
      cairo: { ...this.#settings(memory), ...this.#paths(), ...this.#painting() },
      shell: { ...this.#texts(memory), ...this.#surfaces(memory) },
    };
  }

  #settings(memory: Memory): Imports {
    return {
      cairo_save: () => this.#onto.save(),
      cairo_restore: () => this.#onto.restore(),
      cairo_translate: (_, x, y) => this.#onto.translate(x, y),
      cairo_scale: (_, x, y) => this.#onto.scale(x, y),
      cairo_set_source_rgb: (_, ...parts) => {
        const rgb = parts.reduce((sum, part) => sum * 256 + Math.round(part * 255), 1);
        this.#onto.fillStyle = this.#onto.strokeStyle = `#${rgb.toString(16).slice(1)}`;
      },
      cairo_set_line_width: (_, width) => (this.#onto.lineWidth = width),
      cairo_set_line_cap: (_, isRound) => (this.#onto.lineCap = isRound ? "round" : "butt"),
      cairo_set_line_join: (_, isRound) => (this.#onto.lineJoin = isRound ? "round" : "miter"),
      cairo_set_dash: (_, dashes, count) => this.#onto.setLineDash(memory.doubles(dashes, count)),
    };
  }

  #paths(): Imports {
    const moveTo = (x: number, y: number): void => {
      this.#point = { x, y };
      this.#onto.moveTo(x, y);
    };
    return {
      cairo_new_path: () => this.#onto.beginPath(),
      cairo_move_to: (_, x, y) => moveTo(x, y),
      cairo_rel_move_to: (_, x, y) => moveTo(this.#point.x + x, this.#point.y + y),
      // Cairo draws a line of no length as a dot, and a canvas drops it.
      cairo_line_to: (_, x, y) =>
        this.#onto.lineTo(x === this.#point.x && y === this.#point.y ? x + 0.001 : x, y),
      cairo_rectangle: (_, x, y, width, height) => this.#onto.rect(x, y, width, height),
      cairo_arc: (_, x, y, radius, from, to) => this.#onto.arc(x, y, radius, from, to),
      cairo_close_path: () => this.#onto.closePath(),
    };
  }

  #painting(): Imports {
    const finishWith = (paint: "fill" | "stroke" | "clip") => (): void => {
      this.#onto[paint]();
      this.#onto.beginPath();
    };
    return {
      cairo_fill: finishWith("fill"),
      cairo_stroke: finishWith("stroke"),
      cairo_clip: finishWith("clip"),
      cairo_fill_preserve: () => this.#onto.fill(),
      cairo_stroke_preserve: () => this.#onto.stroke(),
      // A canvas loses its clip only by going back to the state that #begin saved.
      cairo_reset_clip: () => {
        this.#onto.restore();
        this.#onto.save();
      },
    };
  }

  #width(text: string, font: string): number {
    this.#ruler.font = font;
    return Math.ceil(this.#ruler.measureText(text).width);
  }

  #texts(memory: Memory): Imports {
    return {
      shell_text_width: (chars, size, isBold) =>
        this.#width(memory.text(chars), fontOf(size, isBold)),
      shell_draw_text: (chars, size, isBold) => {
        const [text, font] = [memory.text(chars), fontOf(size, isBold)];
        const length = this.#onto instanceof SvgSurface ? this.#width(text, font) : undefined;
        this.#onto.font = font;
        this.#onto.fillText(text, this.#point.x, this.#point.y, length);
      },
      shell_letter_bytes: (chars) => {
        const letter = this.#letters.segment(memory.text(chars)).containing(0)?.segment;
        return Math.max(new TextEncoder().encode(letter).length, 1);
      },
    };
  }

  #begin(surface: Surface): void {
    this.#onto = surface;
    surface.save();
  }

  #beginFile(width: number, height: number, isSvg: boolean): void {
    const surface = isSvg ? new SvgSurface() : canvasSurface(width, height);
    this.#begin(surface);
    this.#fileContent = async () =>
      surface instanceof SvgSurface
        ? surface.toBlob(width, height)
        : surface.canvas.convertToBlob();
  }

  #surfaces(memory: Memory): Imports {
    return {
      shell_begin_frame: (width, height) => {
        const { canvas } = this.#screen;
        if (canvas.width !== width || canvas.height !== height)
          this.#screen = canvasSurface(width, height);
        this.#begin(this.#screen);
      },
      shell_end_frame: () => {
        this.#screen.restore();
        this.#picture = this.#screen.canvas.transferToImageBitmap();
      },
      shell_begin_file: (width, height, isSvg) => this.#beginFile(width, height, isSvg !== 0),
      shell_end_file: (name) =>
        this.#saved.push({ name: memory.text(name), content: this.#fileContent() }),
      shell_save_text: (name, chars) =>
        this.#saved.push({
          name: memory.text(name),
          content: Promise.resolve(new Blob([memory.text(chars)])),
        }),
    };
  }
}
