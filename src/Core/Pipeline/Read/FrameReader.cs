using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Matlab;
using IcePipeline.Formats.Pictures;

namespace IcePipeline.Pipeline.Read;

/// <summary>Reads a frame of any format, telling the format by the file's bytes.</summary>
internal static class FrameReader
{
    private static readonly (string Name, Func<byte[], bool> Recognises, Func<string, byte[], Echogram> Read)[] Formats =
    [
        ("MAT", MatFile.Recognises, MatFrame.Read),
        ("NetCDF-4", NetCdfFrame.Recognises, (_, bytes) => NetCdfFrame.Read(bytes)),
        ("PNG, TIFF or JPEG", Picture.Recognises, (_, bytes) => PictureFrame.Read(bytes)),
    ];

    private static string Expected => $"an echogram ({string.Join(", ", Formats.Select(format => format.Name))})";

    /// <summary>Reads a file of this machine that a user named.</summary>
    public static Echogram ReadFile(string path)
    {
        if (new FileInfo(path) is { Exists: true } file && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: > InputFile.SmallBytes })
        {
            using var stream = file.OpenRead();
            CheckStart(path, stream);
        }

        return Read(path, InputFile.ReadAllBytes(path));
    }

    /// <param name="name">What error messages call the file.</param>
    /// <exception cref="NotAFrameException">It is a layer or label file, or a note.</exception>
    /// <exception cref="UnusableInputException">It cannot be read, for any other reason.</exception>
    public static Echogram Read(string name, byte[] bytes) => InputFile.Parse(name, bytes, () =>
    {
        var read = Formats.FirstOrDefault(format => format.Recognises(bytes)).Read
            ?? throw NoFrame(name, bytes);
        var echogram = read(name, bytes);
        return echogram.Samples.Values.Length == 0 ? throw new UnusableInputException($"its echogram is empty ({echogram.Bins} bins by {echogram.Traces} traces).")
            : Array.Exists(echogram.Samples.Values, float.IsFinite) ? echogram
            : echogram with { Warnings = [.. echogram.Warnings, "No sample holds a measurement: all are NaN, zero power or transparent."] };
    });

    /// <summary>Refuses a file by its first bytes and its length, before memory is taken for the rest. The stream is left at its start.</summary>
    public static void CheckStart(string name, Stream file)
    {
        var start = new byte[Math.Min(file.Length, InputFile.StartBytes)];
        file.ReadExactly(start);
        file.Position = 0;
        var known = Formats.Any(format => format.Recognises(start));
        if (!known && (file.Length <= Array.MaxLength || !FrameName.PromisesFrame(name)))
        {
            InputFile.Parse<bool>(name, start, () => throw NoFrame(name, start));
        }

        var memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (file.Length > Math.Min(Array.MaxLength, memory))
        {
            var limit = file.Length > Array.MaxLength ? "the limit of 2 GB" : $"the {memory >> 20:N0} MB of memory that this process may use";
            throw new UnusableInputException($"{name}: the file is over {limit}.");
        }
    }

    /// <summary>The error for a file that no reader of frames recognises. Text or a video is no fault, unless it is named as a frame.</summary>
    private static UnusableInputException NoFrame(string name, byte[] start) => FrameName.PromisesFrame(name) ? InputFile.Foreign(start, Expected)
        : InputFile.IsVideo(start) ? new NotAFrameException(name, "video")
        : InputFile.IsText(start) ? new NotAFrameException(name, "text file")
        : InputFile.Foreign(start, Expected);
}
