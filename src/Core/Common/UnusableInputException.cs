namespace IcePipeline.Common;

/// <summary>A file or setting that cannot be used. The message names it and the cause, and is fit to show as it is.</summary>
public class UnusableInputException : Exception
{
    /// <summary>One line. A line break in it is taken to come from a file's name, and is replaced.</summary>
    public UnusableInputException(string message, Exception? cause = null)
        : base(PrintableText.Line(message), cause)
    {
    }

    /// <summary>Several lines, such as one for each fault.</summary>
    public UnusableInputException(IEnumerable<string> lines, Exception? cause = null)
        : base(PrintableText.Lines(lines), cause)
    {
    }

    /// <summary>From the message of one that was thrown in another process.</summary>
    internal static UnusableInputException Relayed(string message) => new(message.Split('\n'));

    /// <summary>The message without the file's name at its start, for lists that give the name apart.</summary>
    internal string CauseFor(string file) => Message.StartsWith($"{PrintableText.Line(file)}: ", StringComparison.Ordinal) ? Message[(file.Length + 2)..] : Message;
}
