using IcePipeline.Imaging;
using IcePipeline.Matlab;

namespace IcePipeline.Radar;

/// <summary>Reads a frame of any format, telling the format by the file's bytes.</summary>
internal static class FrameReader
{
    private static readonly (Func<byte[], bool> Recognises, Func<string, byte[], Echogram> Read)[] Formats =
    [
        (MatFile.Recognises, MatFrame.Read),
        (NetCdfFrame.Recognises, (_, bytes) => NetCdfFrame.Read(bytes)),
        (Picture.Recognises, (_, bytes) => PictureFrame.Read(bytes)),
    ];

    /// <summary>Reads a file of this machine that a user named.</summary>
    public static Echogram ReadFile(string path)
    {
        if (new FileInfo(path) is { Exists: true } file && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: > InputFile.SmallBytes })
        {
            using var stream = file.OpenRead();
            InputFile.CheckStart(path, stream);
        }

        return Read(path, InputFile.ReadAllBytes(path));
    }

    /// <param name="name">What error messages call the file.</param>
    /// <exception cref="NotAFrameException">It is a layer or label file, or a note.</exception>
    /// <exception cref="UnusableInputException">It cannot be read, for any other reason.</exception>
    public static Echogram Read(string name, byte[] bytes) => InputFile.Parse(name, bytes, () =>
    {
        var read = Formats.FirstOrDefault(format => format.Recognises(bytes)).Read
            ?? throw InputFile.NoFrame(name, bytes, "an echogram (MAT, NetCDF-4, PNG, TIFF or JPEG)");
        var echogram = read(name, bytes);
        return echogram.Samples.Values.Length == 0 ? throw new UnusableInputException($"its echogram is empty ({echogram.Bins} bins by {echogram.Traces} traces).")
            : Array.Exists(echogram.Samples.Values, float.IsFinite) ? echogram
            : echogram with { Warnings = [.. echogram.Warnings, "No sample holds a measurement: all are NaN, zero power or transparent."] };
    });
}
