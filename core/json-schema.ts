import { type Data, isData } from "./data.ts";

export interface Property {
  name: string;
  schema: Data;
  required: boolean;
}

/** The properties of an object's JSON Schema, such as an action's params, in order. */
export function propertiesOf({ properties, required }: Data): Property[] {
  return Object.entries(isData(properties) ? properties : {}).map(([name, schema]) => ({
    name,
    schema: isData(schema) ? schema : {},
    required: Array.isArray(required) && required.includes(name),
  }));
}
