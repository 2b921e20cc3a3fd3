for (const element of document.querySelectorAll(".arithmatex"))
  katex.render(element.textContent, element, {
    displayMode: element.tagName === "DIV",
    throwOnError: false,
  });
