import { defineAction } from "../define.ts";

export const openIntakeDashboard = defineAction({
  id: "open-intake-dashboard",
  description: "Open the intake dashboard",
  category: "navigation",
  params: {},
  navigates: true,
  async browser({ page, strings }) {
    const dashboard = strings.path("INTAKE.DASHBOARD");
    await page.goto(dashboard);
    return { path: dashboard.value };
  },
});
