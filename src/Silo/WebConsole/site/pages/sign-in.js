import { html, render } from "/vendor/lit-html.js";
import { ApiError, apiUrl, call, messageOf } from "../api.js";
import { notice } from "../parts.js";

/** @param {HTMLElement} root @param {() => void} signedIn @param {string} [failure] */
export function showSignIn(root, signedIn, failure = "") {
  /** @param {SubmitEvent} event */
  async function submit(event) {
    event.preventDefault();
    const token = String(new FormData(/** @type {HTMLFormElement} */ (event.target)).get("token")).trim();
    try {
      await call(apiUrl("/session"), { method: "POST", headers: { Authorization: `Bearer ${token}` } });
      signedIn();
    } catch (fault) {
      showSignIn(root, signedIn, fault instanceof ApiError && fault.status === 401 ? "That is not the silo's token." : messageOf(fault));
    }
  }

  document.title = "Sign in · IcePipeline";
  render(html`<form class="card form sign-in" @submit=${submit}>
    <h1>Sign in</h1>
    <label>Token<input name="token" type="password" required pattern="[ -~]+" autocomplete="current-password"><small>The secret that this silo was started with.</small></label>
    ${notice(failure, "bad")}
    <button class="primary">Sign in</button>
  </form>`, root);
  root.querySelector("input")?.focus();
}
