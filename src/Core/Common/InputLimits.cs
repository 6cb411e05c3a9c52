namespace IcePipeline.Common;

/// <summary>What an input file may hold. Each is checked before the memory for it is taken.</summary>
internal static class InputLimits
{
    /// <summary>Traces, or bins, of one frame.</summary>
    public const int Side = 1_000_000;

    /// <summary>Ten times a frame of 10,000 traces by 5,000 bins.</summary>
    public const int Samples = 500_000_000;

    /// <summary>Samples that a file may hold however well they compress, as labels do: more than a frame of 10,000 traces by 5,000 bins.</summary>
    public const int SamplesAtAnyRatio = 64_000_000;

    /// <summary>Samples for each byte of the file, in a larger grid. Speckle takes a byte or more a sample, so only a blank grid comes near.</summary>
    public const int SamplesPerByte = 16;

    /// <summary>Numbers or letters in any variable but the picture itself.</summary>
    public const int VariableLength = 16_000_000;

    /// <summary>Values that an HDF5 variable may claim beyond those that were written to its file.</summary>
    public const int UnwrittenValues = 4_000_000;

    public const long DecompressedBytes = 4L << 30;

    /// <summary>Structs and cells inside one another.</summary>
    public const int Nesting = 32;

    /// <summary>Variables, fields and cells read from one file.</summary>
    public const int Items = 100_000;

    public const int Layers = 10_000;

    /// <summary>One frame's file from the picker, given as a correction.</summary>
    public const int LayerFileBytes = 256 << 20;

    /// <summary>Bytes in one line, or one quoted cell, of a table.</summary>
    public const int LineBytes = 1 << 18;

    /// <summary>A list that pairs frames with labels: some 500,000 lines.</summary>
    public const int ListBytes = 64 << 20;

    /// <summary>The most that deflate can expand its input.</summary>
    public const int DeflateRatio = 1032;

    public static int CheckGrid(string what, long rows, long columns)
    {
        if (rows is < 0 or > Side || columns is < 0 or > Side || rows * columns > Samples)
        {
            throw new UnusableInputException($"{what} is {rows:N0} by {columns:N0}, past the limit of {Side:N0} a side and {Samples:N0} samples.");
        }

        return (int)(rows * columns);
    }

    /// <summary>Refuses a small file that would decompress to gigabytes.</summary>
    public static void CheckCompression(string what, long samples, long fileBytes)
    {
        if (samples > SamplesAtAnyRatio && samples > fileBytes * SamplesPerByte)
        {
            throw new UnusableInputException($"{what} has {samples:N0} samples in {fileBytes:N0} bytes, so it is blank or damaged. "
                + $"That is past the limit of {SamplesAtAnyRatio:N0} samples for a file with more than {SamplesPerByte} to a byte.");
        }
    }

    public static int Check(string what, long count, int limit) =>
        count >= 0 && count <= limit ? (int)count : throw new UnusableInputException($"{what} is {count:N0}, past the limit of {limit:N0}.");
}
