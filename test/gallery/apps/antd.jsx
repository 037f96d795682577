import { Button, Checkbox, DatePicker, Dropdown, Form, Input, InputNumber, Modal, Select, Upload } from "antd";
import dayjs from "dayjs";
import { keep, mount, SUPPLIERS, TEAMS, useKept } from "./mount.jsx";

const optionsOf = (labels) => labels.map((label, index) => ({ label, value: index }));
const plain = ({ due, ...rest }) => ({ ...rest, due: due?.format("YYYY-MM-DD") });

function App() {
  const [isNews, setNews] = useKept("isNews", location.search.includes("news"));
  return (
    <Form
      style={{ width: 420 }}
      initialValues={{ due: dayjs("2027-01-05"), teams: [3], amount: 5 }}
      onValuesChange={(_changed, all) => keep("values", plain(all))}
      onFinish={(all) => keep("saved", plain(all))}
    >
      <Form.Item name="team" label="Team">
        <Select options={optionsOf(TEAMS)} />
      </Form.Item>
      <Form.Item name="teams" label="Teams">
        <Select mode="multiple" options={optionsOf(TEAMS)} />
      </Form.Item>
      <Form.Item name="supplier" label="Supplier">
        <Select options={optionsOf(SUPPLIERS)} />
      </Form.Item>
      <Form.Item name="searched" label="Searched">
        <Select showSearch options={optionsOf(SUPPLIERS)} />
      </Form.Item>
      <Form.Item name="amount" label="Amount">
        <InputNumber max={5000} precision={2} />
      </Form.Item>
      <Form.Item name="code" label="Code">
        <Input.OTP data-testid="code" />
      </Form.Item>
      <Form.Item name="sealed" valuePropName="checked">
        <Checkbox>Sealed</Checkbox>
      </Form.Item>
      <Upload
        multiple
        accept=".pdf,.txt"
        beforeUpload={(_file, all) =>
          keep(
            "files",
            all.map(({ name, size }) => [name, size]),
          ) ?? false
        }
      >
        <Button>Attach</Button>
      </Upload>
      <Form.Item name="due" label="Due">
        <DatePicker disabledDate={(date) => date.year() > 2029} />
      </Form.Item>
      <Button htmlType="submit">Save</Button>
      {location.search.includes("more") && (
        <Dropdown menu={{ items: [{ key: "copy", label: "Copy" }], onClick: ({ key }) => keep("chosen", key) }}>
          <Button style={{ display: "block", margin: "150vh 0" }}>More</Button>
        </Dropdown>
      )}
      <Modal open={isNews} title="What's new" footer={null} onCancel={() => setNews(false)}>
        Many things.
      </Modal>
    </Form>
  );
}

mount(<App />);
