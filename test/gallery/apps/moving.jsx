/** Dragging, dropping files and routing. It is served under a strict CSP. */
import { DndContext, useDraggable, useDroppable } from "@dnd-kit/core";
import { useDropzone } from "react-dropzone";
import { BrowserRouter, Route, Routes, useParams } from "react-router";
import Sortable from "sortablejs";
import { keep, mount, TEAMS, useKept } from "./mount.jsx";

const BOX = { border: "1px solid gray", padding: 12, width: 160 };

function Card() {
  const { setNodeRef, listeners, attributes, transform } = useDraggable({ id: "card" });
  const style = {
    background: "lightblue",
    padding: 8,
    transform: transform && `translate(${transform.x}px, ${transform.y}px)`,
  };
  return (
    <div id="card" ref={setNodeRef} style={style} {...listeners} {...attributes}>
      Belts
    </div>
  );
}

function Column({ id, children }) {
  const { setNodeRef } = useDroppable({ id, disabled: id === "locked" });
  return (
    <div id={id} ref={setNodeRef} style={{ ...BOX, height: 100 }}>
      {children}
    </div>
  );
}

function Board() {
  const [column, setColumn] = useKept("column", "open");
  return (
    <DndContext onDragEnd={({ over }) => over && setColumn(over.id)}>
      <div style={{ display: "flex", gap: 40 }}>
        {["open", "review", "awarded", "locked"].map((id) => (
          <Column key={id} id={id}>
            {id === column && <Card />}
          </Column>
        ))}
      </div>
    </DndContext>
  );
}

function Ranking({ name, ...options }) {
  const sort = (list) => {
    if (list)
      Sortable.create(list, {
        ...options,
        onEnd: () =>
          keep(
            name,
            [...list.children].map((each) => each.textContent),
          ),
      });
  };
  return (
    <div id={name} ref={sort}>
      {TEAMS.map((team) => (
        <div key={team} title={team} style={BOX}>
          {team}
        </div>
      ))}
    </div>
  );
}

function Zone({ name, hasInput }) {
  const [files, setFiles] = useKept(name, [], (all) => all.map(({ name, size }) => [name, size]));
  const { getRootProps, getInputProps, open } = useDropzone({ onDrop: setFiles, noClick: true });
  return (
    <div>
      <div id={name} style={BOX} {...getRootProps()}>
        {files.map(({ name }) => name).join(", ") || "Drop here"}
      </div>
      {hasInput && <input id={`${name}-input`} {...getInputProps()} />}
      {hasInput && (
        <button type="button" onClick={open}>
          Browse
        </button>
      )}
    </div>
  );
}

function Order() {
  keep("order", useParams().id);
  return <h1>Order PO-{useParams().id} is approved</h1>;
}

mount(
  <BrowserRouter>
    <Routes>
      <Route path="/orders/:id" element={<Order />} />
      <Route path="*" element={<h1>Sourcing</h1>} />
    </Routes>
    <Board />
    <div style={{ display: "flex", gap: 40, marginTop: 20 }}>
      <Ranking name="native" />
      <Ranking name="pointer" forceFallback />
      <Zone name="dropped" />
      <Zone name="browsed" hasInput />
    </div>
  </BrowserRouter>,
);
