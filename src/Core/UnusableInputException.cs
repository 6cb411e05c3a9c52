namespace IcePipeline;

/// <summary>A file or setting that cannot be used. The message names it and the cause, and is fit to show as it is.</summary>
public class UnusableInputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The message without the file's name at its start, for lists that give the name apart.</summary>
    internal string CauseFor(string file) => Message.StartsWith($"{file}: ", StringComparison.Ordinal) ? Message[(file.Length + 2)..] : Message;
}
