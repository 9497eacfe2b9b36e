// Offers matching customers while an address is typed.

for (const input of document.querySelectorAll("[data-suggest]")) {
  let timer;

  async function suggest() {
    const search = input.value.trim();
    if (search.length < 2) return;
    const answer = await fetch(`${input.dataset.suggest}?${new URLSearchParams({ search })}`);
    if (!answer.ok || answer.redirected || search !== input.value.trim()) return;
    // The browser filters the options again and minds accents, so each repeats what was typed.
    const label = ({ email, name }) =>
      `${email} ${name}`.toLowerCase().includes(search.toLowerCase()) ? name : `${name} (${search})`;
    input.list.replaceChildren(...(await answer.json()).map((found) => new Option(label(found), found.email)));
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(suggest, 200);
  });
}
