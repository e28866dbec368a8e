"""A place for files. Whatever it does not take of a drop, it says so, and why."""

from collections.abc import Callable, Sequence
from pathlib import Path

from nicegui import events, ui

from cartonx._app.desk import Desk
from cartonx._app.pages import parts
from cartonx._app.uploads import MAX_UPLOAD_BYTES, free_name, new_folder, safe_name

_LIMIT = f"{MAX_UPLOAD_BYTES // 10**6} MB"
_ZONE = """
<div class="drop-zone">
  <q-btn outline no-caps color="primary" label="{label}" :disable="props.isUploading" @click="props.pickFiles">
    <q-uploader-add-trigger />
  </q-btn>
  <span v-if="props.isUploading" v-text="props.uploadProgressLabel"></span>
  <span v-else>or drop here, up to {limit}</span>
</div>"""
"""A template for Vue, so no text of the user's may go into it."""
_ALL_OR_NONE = f"files => files.reduce((sum, file) => sum + file.size, 0) > {MAX_UPLOAD_BYTES} ? [] : files"
_REASONS = "rejected => emit({reasons: rejected.map(each => each.failedPropValidation)})"
_SIZES = "upload => emit({sizes: upload.files.map(file => file.size)})"


def drop(desk: Desk, label: str, take: Callable[[Sequence[Path]], object], *, several: bool = False) -> None:
    unanswered_sizes: list[int] = []

    async def received(event: events.MultiUploadEventArguments) -> None:
        unanswered_sizes[:] = [file.size() for file in event.files]
        if len(event.files) > 1 and not several:
            return refuse(f"This takes one file, not {len(event.files)}.")
        folder, paths = new_folder(desk.root), []
        for file in event.files:
            paths.append(folder / free_name(safe_name(file.name), folder))
            await file.save(paths[-1])
        parts.attempt(desk, label, lambda: take(paths))

    def failed(event: events.GenericEventArguments) -> None:
        """The browser also says so of files that arrived, if it leaves the page before it has the answer."""
        if event.args["sizes"] != unanswered_sizes:
            refuse("The upload failed. Try again, and drop a folder as its files.")
        unanswered_sizes.clear()

    def rejected(event: events.GenericEventArguments) -> None:
        if "filter" in event.args["reasons"]:
            return refuse(f"That is more than {_LIMIT}; compress it with gzip, or use the command line.")
        # The other files are on their way, and would clear a refusal.
        twins = "Files of the same name, size and date were taken once. If they differ, rename one and drop all again."
        ui.notify(twins, timeout=0, close_button=True)

    def refuse(message: str) -> None:
        desk.messages[label] = message

    # The uploader's own limits on size and number would take the first files and pass over the rest.
    upload = ui.upload(multiple=True, auto_upload=True, on_multi_upload=received).props("flat")
    upload.props[":filter"] = _ALL_OR_NONE
    upload.on("rejected", rejected, js_handler=_REASONS)
    upload.on("uploaded", unanswered_sizes.clear, args=[]).on("failed", failed, js_handler=_SIZES)
    # In the browser, since a reset sent from here could overtake an upload and abort it.
    upload.on("finish", js_handler=f"() => runMethod({upload.id}, 'reset', [])")
    upload.add_slot("header", _ZONE.format(label=label, limit=_LIMIT))
    upload.add_slot("list", "<span></span>")
    parts.refusal(desk, label)
