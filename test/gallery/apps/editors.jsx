import "quill/dist/quill.snow.css";
import { basicSetup, EditorView } from "codemirror";
import Quill from "quill";
import { IMaskInput } from "react-imask";
import { keep, mount } from "./mount.jsx";

const masked = (name, options) => <IMaskInput id={name} {...options} unmask onAccept={(value) => keep(name, value)} />;

function quill(element) {
  const editor = new Quill(element, { theme: "snow" });
  editor.setText("Old text\nOn two lines");
  editor.on("text-change", () => keep("rich", editor.getText()));
}

function codeMirror(parent) {
  const listener = EditorView.updateListener.of(({ state }) => keep("code", state.doc.toString()));
  new EditorView({
    parent,
    doc: "old line\n".repeat(400),
    extensions: [basicSetup, listener, EditorView.theme({ "&": { height: "200px" } })],
  });
}

mount(
  <div style={{ display: "grid", gap: 12, width: 520 }}>
    {masked("phone", { mask: "+1 (000) 000-0000", lazy: false, defaultValue: "2025550199" })}
    {masked("amount", { mask: Number, thousandsSeparator: ",", radix: ".", scale: 2, padFractionalZeros: true })}
    {masked("date", { mask: "00/00/0000" })}
    <div>
      <div id="rich" ref={quill} />
    </div>
    <div id="code" ref={codeMirror} />
  </div>,
);
