namespace IcePipeline;

/// <summary>A file or setting that cannot be used. The message names it and the cause, and is fit to show as it is.</summary>
public class UnusableInputException(string message, Exception? cause = null) : Exception(message, cause);
