"""The command `case`, with the subcommands of all its modules."""

from compliance.cli.cases import attachments, incoming, letters, listings, steps

app = steps.app
app.command()(incoming.receive)
app.command()(incoming.answer)
app.command()(letters.ask)
app.command()(letters.letter)
app.command("list")(listings.list_)
app.command("show")(listings.show_)
app.command()(listings.decisions)
app.command()(attachments.attach)
app.command()(attachments.fetch)
app.command("file")(attachments.whole_file)
