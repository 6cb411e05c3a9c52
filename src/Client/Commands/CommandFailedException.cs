namespace IcePipeline.Client.Commands;

/// <summary>A command could not finish, through no fault of its input or of the program. The message is fit to show as it is.</summary>
internal sealed class CommandFailedException(string message, Exception? cause = null) : Exception(message, cause);
