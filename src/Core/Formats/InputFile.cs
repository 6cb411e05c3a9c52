using System.Text;
using IcePipeline.Common;
using IcePipeline.Formats.Tables;

namespace IcePipeline.Formats;

/// <summary>Gives every failure of a parser the file's name and a cause fit to show.</summary>
internal static class InputFile
{
    /// <summary>A file of this size or less may be read whole without a look at its start.</summary>
    public const int SmallBytes = 1 << 20;

    public const int StartBytes = 512;

    private static readonly (string Signature, string Kind)[] ForeignKinds =
    [
        ("PK\x03\x04", "a zip archive or a workbook (unpack it first, or save the sheet as CSV)"),
        ("\x1f\x8b", "a gzip archive (unpack it first)"),
        ("%PDF", "a PDF document"),
        ("GIF8", "a GIF picture (save it as PNG)"),
        ("RIFF", "a WebP picture or a sound (save an echogram as PNG)"),
        ("CDF", "classic NetCDF (convert it with `nccopy -k nc4`)"),
        ("version https://git-lfs", "a Git LFS pointer (run `git lfs pull`)"),
        ("<!DOCTYPE html", "a web page (a download may have saved a sign-in or error page)"),
        ("<html", "a web page (a download may have saved a sign-in or error page)"),
    ];

    /// <summary>Reads a file that a user named.</summary>
    public static byte[] ReadAllBytes(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllBytes(path) : throw new UnusableInputException($"{path}: {(Directory.Exists(path) ? "this is a folder, not a file" : "there is no such file")}.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new UnusableInputException($"{path}: the file cannot be read ({failure.Message.TrimEnd('.')}).", failure);
        }
    }

    /// <summary>Runs a parser, whose own messages leave out the file's name.</summary>
    public static T Parse<T>(string name, byte[] bytes, Func<T> parse)
    {
        try
        {
            return bytes.Length > 0 ? parse() : throw new UnusableInputException("the file is empty.");
        }
        catch (UnusableInputException known) when (known is not NotAFrameException)
        {
            throw new UnusableInputException($"{name}: {known.Message}", known);
        }
        catch (Exception failure) when (failure is not UnusableInputException && !IsMachineFault(failure.GetBaseException()))
        {
            throw new UnusableInputException($"{name}: {failure.GetBaseException() switch
            {
                UnusableInputException known => known.Message,
                EndOfStreamException => "the file is truncated or damaged: it refers to data past its end.",
                OutOfMemoryException => "there is not enough memory for the size that it claims.",
                var other => $"the file is damaged and cannot be read ({other.Message.TrimEnd('.')}).",
            }}", failure);
        }
    }

    public static UnusableInputException Truncated(string detail) => new($"the file is truncated: {detail}.");

    public static UnusableInputException Damaged(string detail) => new($"the file is damaged: {detail}.");

    /// <summary>The error for bytes that no reader recognises.</summary>
    public static UnusableInputException Foreign(byte[] bytes, string expected)
    {
        var start = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, StartBytes));
        var kind = IsVideo(bytes) ? "a video" : ForeignKinds.FirstOrDefault(known => start.TrimStart().StartsWith(known.Signature, StringComparison.OrdinalIgnoreCase)).Kind
            ?? (start.All(letter => letter == 0) ? "blank at its start (an unfinished copy?)"
                : IsText(bytes) ? "text"
                : start.StartsWith("BM", StringComparison.Ordinal) ? "a BMP picture (save it as PNG)"
                : IsMatlab4(bytes) ? "a MAT file of version 4 (save it again with -v7)"
                : "of an unknown format");
        return new UnusableInputException($"the file is {kind}, not {expected}.");
    }

    public static bool IsText(byte[] bytes)
    {
        return TextFile.Read(bytes[..Math.Min(bytes.Length, StartBytes)]).TrimEnd('\x1a').All(letter => letter >= ' ' || char.IsWhiteSpace(letter));
    }

    /// <summary>A few names from a file, safe to print.</summary>
    public static string List(IEnumerable<string> names)
    {
        const int shown = 8;
        var all = names.Select(name => PrintableText.Line(string.Concat(name.Take(64)))).ToList();
        return all.Count == 0 ? "nothing" : string.Join(", ", all.Take(shown)) + (all.Count > shown ? $" and {all.Count - shown} more" : "");
    }

    // MP4 and QuickTime, AVI, Matroska and WebM, and MPEG.
    public static bool IsVideo(ReadOnlySpan<byte> start) => start.Length >= 12
        && (start[4..].StartsWith("ftyp"u8) || start[8..].StartsWith("AVI "u8) || start is [0x1a, 0x45, 0xdf, 0xa3, ..] or [0, 0, 1, 0xba, ..]);

    // That version has no signature: it begins with a variable's type, rows, columns, complexity, name length and name.
    private static bool IsMatlab4(byte[] bytes) => bytes is [<= 52, 0, 0, 0, _, _, _, 0, _, _, _, 0, 0 or 1, 0, 0, 0, > 1 and <= 64, 0, 0, 0, var first, ..] && char.IsAsciiLetter((char)first);

    // A missing native library is no fault of the file, which must not be quarantined for it.
    private static bool IsMachineFault(Exception failure) => failure is DllNotFoundException or BadImageFormatException or OperationCanceledException;
}
