using IcePipeline.Common;

namespace IcePipeline.Formats;

/// <summary>A file that ordinarily lies beside frames. It cannot be traced, and is no fault.</summary>
internal sealed class NotAFrameException(string name, string kind) : UnusableInputException($"{name}: this is a {kind}, not an echogram.")
{
    /// <summary>"layer file", "layer organizer file", "label file", "text file" or "video".</summary>
    public string Kind { get; } = kind;
}
