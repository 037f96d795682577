import type { CDPSession } from "playwright-core";
import * as z from "zod";

export const cookieSchema = z.object({
  name: z.string(),
  value: z.string(),
  domain: z.string(),
  path: z.string(),
  expires: z.number(),
  httpOnly: z.boolean(),
  secure: z.boolean(),
  sameSite: z.enum(["Strict", "Lax", "None"]).optional(),
  partitionKey: z.string().optional(),
});
export type Cookie = z.infer<typeof cookieSchema>;

/** A Playwright context is one. */
export interface CookieJar {
  cookies(): Promise<Cookie[]>;
  addCookies(cookies: Cookie[]): Promise<void>;
}

/** The tab's own cookies. Playwright would give the default profile's, even for a tab in an incognito window. */
export function cookiesOf(session: CDPSession): CookieJar {
  return {
    async cookies() {
      const { cookies } = await session.send("Network.getAllCookies");
      return cookies.map((cookie) =>
        cookieSchema.parse({ ...cookie, partitionKey: cookie.partitionKey?.topLevelSite }),
      );
    },
    async addCookies(all) {
      const cookies = all.map(({ partitionKey: topLevelSite, ...cookie }) => ({
        ...cookie,
        partitionKey: topLevelSite ? { topLevelSite, hasCrossSiteAncestor: false } : undefined,
      }));
      await session.send("Network.setCookies", { cookies });
    },
  };
}
