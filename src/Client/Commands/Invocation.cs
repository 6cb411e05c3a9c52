using System.CommandLine;
using IcePipeline.Common;
using IcePipeline.Storage;

namespace IcePipeline.Client.Commands;

/// <summary>One call of a command: its arguments, and where its answer and its progress go.</summary>
/// <param name="Cancellation">Cancelled by Ctrl-C and SIGTERM.</param>
internal sealed record Invocation(ParseResult Parsed, CancellationToken Cancellation) : IAsyncDisposable
{
    private readonly List<IAsyncDisposable> owned = [];

    public bool WantsJson => Parsed.GetValue(CommandLine.JsonOption);

    /// <summary>Standard error: for progress, notes and warnings.</summary>
    public TextWriter Notes => Parsed.InvocationConfiguration.Error;

    /// <summary>As it could be typed again, with the flags that came from the environment or a settings file.</summary>
    public string CommandText => Secrets.Hide(string.Join(' ', Parsed.Tokens.Select(token => MessageText.Quoted(token.Value)).Prepend("icepipe")));

    public T Get<T>(Option<T> option) => Parsed.GetValue(option)!;

    public T Get<T>(Argument<T> argument) => Parsed.GetValue(argument)!;

    /// <summary>Keeps something open until the command ends.</summary>
    public T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        owned.Add(resource);
        return resource;
    }

    public T? Owned<T>() => owned.OfType<T>().FirstOrDefault();

    public async ValueTask DisposeAsync()
    {
        foreach (var resource in owned)
        {
            await resource.DisposeAsync();
        }
    }

    public ProgressBar Progress() => new(Notes, Notes == Console.Error && ProgressBar.OnTerminal, TimeProvider.System);

    /// <summary>Prints the command's answer on standard output: the document with <c>--json</c>, else the lines.</summary>
    public int Answer<T>(T document, IEnumerable<string> lines, int exitCode = ExitCode.Done)
    {
        var output = Parsed.InvocationConfiguration.Output;
        if (WantsJson)
        {
            output.Write(Json.Text(document));
            return exitCode;
        }

        foreach (var line in lines)
        {
            output.WriteLine(PrintableText.Line(line));
        }

        return exitCode;
    }
}
