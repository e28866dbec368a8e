// The drawings are complete without this. It adds a slider that shows a parcel as it is after each step.
for (const stepper of document.querySelectorAll(".stepper")) {
  const parcel = stepper.closest(".parcel");
  const slider = stepper.querySelector("input");
  stepper.hidden = false;
  slider.addEventListener("input", () => {
    const step = slider.valueAsNumber;
    const isDone = slider.value === slider.max;
    parcel.classList.toggle("stepping", !isDone);
    stepper.querySelector("output").value = isDone ? "Packed" : `Step ${step}`;
    for (const part of parcel.querySelectorAll(".whole [data-step], li[data-step]")) {
      part.classList.toggle("earlier", !isDone && part.dataset.step < step);
      part.classList.toggle("later", part.dataset.step > step);
    }
  });
}
