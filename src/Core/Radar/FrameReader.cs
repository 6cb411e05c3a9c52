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

    /// <param name="name">What error messages call the file.</param>
    /// <exception cref="NotAFrameException">It is a layer or label file, or a note.</exception>
    /// <exception cref="UnusableInputException">It cannot be read, for any other reason.</exception>
    public static Echogram Read(string name, byte[] bytes) => InputFile.Parse(name, bytes, () =>
    {
        var read = Formats.FirstOrDefault(format => format.Recognises(bytes)).Read ?? throw (InputFile.IsText(bytes) && !FrameName.PromisesFrame(name)
            ? new NotAFrameException(name, "text file")
            : InputFile.Foreign(bytes, "an echogram (MAT, NetCDF-4, PNG, TIFF or JPEG)"));
        var echogram = read(name, bytes);
        return echogram.Samples.Values.Length == 0 ? throw new UnusableInputException($"its echogram is empty ({echogram.Bins} bins by {echogram.Traces} traces).")
            : Array.Exists(echogram.Samples.Values, float.IsFinite) ? echogram
            : echogram with { Warnings = [.. echogram.Warnings, "No sample holds a measurement: all are NaN, zero power or transparent."] };
    });
}
