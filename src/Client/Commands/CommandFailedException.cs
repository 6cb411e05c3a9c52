using IcePipeline.Common;

namespace IcePipeline.Client.Commands;

/// <summary>A command could not finish, through no fault of its input or of the program. The message is fit to show as it is.</summary>
internal sealed class CommandFailedException(IEnumerable<string> lines, Exception? cause = null) : Exception(PrintableText.Lines(lines), cause)
{
    public CommandFailedException(string message, Exception? cause = null)
        : this([message], cause)
    {
    }
}
