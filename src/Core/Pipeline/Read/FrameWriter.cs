using IcePipeline.Common;
using IcePipeline.Formats.Matlab;

namespace IcePipeline.Pipeline.Read;

/// <summary>Writes a frame as the archives do. The same echogram always gives the same bytes.</summary>
internal static class FrameWriter
{
    private static readonly OrderedDictionary<string, (string Prefix, string Extension, Func<Echogram, byte[]> Write)> Writers = new()
    {
        ["mat5"] = ("Data", "mat", echogram => Mat5Writer.Write(MatFrame.Variables(echogram), compress: false)),
        ["mat73"] = ("Data", "mat", echogram => Mat73Writer.Write(MatFrame.Variables(echogram))),
        ["netcdf"] = ("IRSNO1B", "nc", NetCdfFrameWriter.Write),
        ["png"] = ("data", "png", PictureFrame.WritePng),
    };

    public static IReadOnlyList<string> Formats => Writers.Keys;

    /// <summary>A time axis with shifts gives a compressed FMCW frame. A picture keeps neither times nor navigation.</summary>
    public static byte[] Write(Echogram echogram, string format) => Find(format).Write(echogram);

    public static string FileName(string segment, int number, string format) => $"{Find(format).Prefix}_{segment}_{number:D3}.{Find(format).Extension}";

    private static (string Prefix, string Extension, Func<Echogram, byte[]> Write) Find(string format) =>
        Writers.TryGetValue(format, out var writer) ? writer : throw new UnusableInputException($"'{format}' is not a frame format; choose from {string.Join(", ", Formats)}.");
}
