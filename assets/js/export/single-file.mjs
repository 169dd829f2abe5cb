// Downloading the whole dashboard as one file, which the server builds.
import { addressWithoutPassword } from "../config.mjs";
import { messageOf } from "../format/faults.mjs";
import { acknowledge, notify } from "../ui/notices.mjs";
import { download } from "./download.mjs";

const TOPIC = "file";

/** @returns {Promise<Blob>} the file; it rejects with a message that is fit to show */
async function fetchFile() {
  const unreachable = () => {
    throw new Error("This needs the server, which cannot be reached.");
  };
  const answer = await fetch(addressWithoutPassword("_files/infodyn.html")).catch(unreachable);
  if (answer.ok) return answer.blob().catch(unreachable);
  const explanation = (await answer.json().catch(() => null))?.error;
  throw new Error(explanation ?? `The server answered with status ${answer.status}.`);
}

/** Download the file, or say why not. */
export async function downloadSingleFile() {
  acknowledge("Preparing the file…", TOPIC);
  try {
    download("infodyn.html", await fetchFile(), "text/html");
    acknowledge("infodyn.html opens in a browser, with no server.", TOPIC);
  } catch (error) {
    notify(`Nothing was downloaded. ${messageOf(error)}`, TOPIC);
  }
}
