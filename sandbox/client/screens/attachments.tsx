import { type DragEvent, type ReactNode, useRef } from "react";
import { call } from "../api.ts";

export async function sendAttachments(id: string, files: File[]): Promise<void> {
  for (const file of files) await call(`/attachments?${new URLSearchParams({ id, name: file.name })}`, file);
}

/** A drop zone, with a button that opens the chooser of a hidden input. */
export function AttachmentPicker({ names, onAdd }: { names: string[]; onAdd(files: File[]): void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  function drop(event: DragEvent): void {
    event.preventDefault();
    onAdd([...event.dataTransfer.files]);
  }
  return (
    <section
      className="drop"
      aria-label="Attachments"
      data-test="intake-drop"
      onDragOver={(event) => event.preventDefault()}
      onDrop={drop}
    >
      <button type="button" className="quiet" data-test="intake-attach" onClick={() => input.current?.click()}>
        Attach a file
      </button>
      <span data-test="intake-attached">{names.join(", ") || "or drop one here"}</span>
      <input
        ref={input}
        type="file"
        data-test="intake-file"
        multiple
        hidden
        onChange={(event) => onAdd([...(event.target.files ?? [])])}
      />
    </section>
  );
}
