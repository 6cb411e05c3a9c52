using System.Text;
using IcePipeline.Formats.Hdf5;

namespace IcePipeline.Formats.Matlab;

/// <summary>MATLAB files of version 5 (which 6 and 7 share) and 7.3.</summary>
internal static class MatFile
{
    public const int HeaderLength = 128;

    /// <summary>Where the HDF5 part of a version 7.3 file begins.</summary>
    public const int Hdf5Offset = 512;

    public static bool Recognises(byte[] bytes) =>
        bytes.AsSpan().StartsWith("MATLAB "u8) || (bytes.Length >= HeaderLength && bytes.AsSpan(124, 4) is [0, 1 or 2, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I']);

    public static string FormatOf(byte[] bytes) => IsVersion73(bytes) ? "mat73" : "mat5";

    /// <summary>Every variable of the file; those not selected are <see cref="MatSkipped"/>. Call it within <see cref="InputFile.Parse"/>.</summary>
    public static MatStruct Read(byte[] bytes, MatSelection selection)
    {
        if (bytes.Length < (IsVersion73(bytes) ? Hdf5Offset + Hdf5File.Signature.Length : HeaderLength))
        {
            throw InputFile.Truncated("it ends inside its MATLAB header");
        }

        return IsVersion73(bytes) ? Mat73Reader.Read(bytes, selection) : Mat5Reader.Read(bytes, selection);
    }

    /// <summary>A little-endian header. It holds no date, so that the same values give the same bytes.</summary>
    public static byte[] Header(bool version73) =>
    [
        .. Encoding.ASCII.GetBytes((version73 ? "MATLAB 7.3 MAT-file, Platform: IcePipeline, HDF5 schema 1.00 ." : "MATLAB 5.0 MAT-file, Platform: IcePipeline").PadRight(116)),
        .. new byte[9], (byte)(version73 ? 2 : 1), .. "IM"u8,
    ];

    private static bool IsVersion73(byte[] bytes) =>
        bytes.AsSpan().StartsWith("MATLAB 7.3"u8) || (bytes.Length > Hdf5Offset && bytes[125] == 2 && bytes.AsSpan(Hdf5Offset).StartsWith(Hdf5File.Signature));
}
