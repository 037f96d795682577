import { type ReactNode, useEffect, useState } from "react";
import type { SignedIn } from "../../model.ts";
import { call, completeSignIn } from "../api.ts";
import { messageOf, useRenderDelay, useSubmission } from "../hooks.ts";
import { settings } from "../settings.ts";
import { Doorway } from "../shell.tsx";
import { Field, Pending, Problem } from "../ui.tsx";

interface Challenge {
  email: string;
  method: "code" | "password";
}

export function Login(): ReactNode {
  const ready = useRenderDelay();
  const [challenge, setChallenge] = useState<Challenge>();
  const step = challenge ? (
    <SecretStep {...challenge} onBack={() => setChallenge(undefined)} />
  ) : (
    <AddressStep onChallenge={setChallenge} />
  );
  return <Doorway>{ready ? step : <Pending />}</Doorway>;
}

/** Where the separate sign-in site returns the visitor. */
export function LoginCallback(): ReactNode {
  const [error, setError] = useState("");
  useEffect(() => {
    const ticket = new URLSearchParams(location.search).get("ticket") ?? "";
    call<SignedIn>("/auth/redeem", { ticket }).then(completeSignIn, (reason) => setError(messageOf(reason)));
  }, []);
  return (
    <Doorway>
      <div className="card">
        <h1>Signing you in</h1>
        <Problem message={error} data-test="login-error" />
        {error && <a href="/login">Start again</a>}
      </div>
    </Doorway>
  );
}

function AddressStep({ onChallenge }: { onChallenge(challenge: Challenge): void }): ReactNode {
  const [email, setEmail] = useState("");
  const { submit, busy, error } = useSubmission(async () => {
    onChallenge({ email, ...(await call<Pick<Challenge, "method">>("/auth/start", { email })) });
  });
  return (
    <form className="card" noValidate onSubmit={submit}>
      <h1>Sign in</h1>
      <Field label="Work email" data-test="login-email" type="email" value={email} onValue={setEmail} />
      <Problem message={error} data-test="login-error" />
      <button type="submit" data-test="login-send-code" disabled={busy || !email.trim()}>
        Continue
      </button>
      <small>Try buyer@demo.example or supplier@demo.example.</small>
    </form>
  );
}

function SecretStep({ email, method, onBack }: Challenge & { onBack(): void }): ReactNode {
  const [secret, setSecret] = useState("");
  const { submit, busy, error } = useSubmission(async () => {
    completeSignIn(await call<SignedIn>("/auth/verify", { email, secret }));
  });
  return (
    <form className="card" onSubmit={submit}>
      <h1>{method === "code" ? "Check your mail" : "Enter your password"}</h1>
      {method === "code" ? (
        <>
          <p>
            A code for {email} is in the{" "}
            <a href={`${settings.tenantUrl}/mailbox`} target="_blank" rel="noreferrer">
              practice inbox
            </a>
            .
          </p>
          <Field label="Six-digit code" data-test="login-code" inputMode="numeric" value={secret} onValue={setSecret} />
        </>
      ) : (
        <Field
          label={`Password for ${email}`}
          data-test="login-password"
          type="password"
          value={secret}
          onValue={setSecret}
        />
      )}
      <Problem message={error} data-test="login-error" />
      <button type="submit" data-test="login-submit" disabled={busy || !secret}>
        Sign in
      </button>
      <button type="button" className="quiet" onClick={onBack}>
        Use another address
      </button>
    </form>
  );
}
