using System.Numerics;
using System.Runtime.InteropServices;
using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Hdf5;
using PureHDF;
using PureHDF.VOL.Native;

namespace IcePipeline.Pipeline.Read;

/// <summary>The NetCDF-4 frames of NSIDC (IRSNO1B and its sister instruments).</summary>
internal static class NetCdfFrame
{
    /// <summary>What NetCDF stores in a floating-point value that was never written.</summary>
    private const float DefaultFill = 9.96921e36f;

    public static bool Recognises(byte[] bytes) => bytes.AsSpan().StartsWith(Hdf5File.Signature[..4]);

    public static Echogram Read(byte[] bytes)
    {
        using var file = new Hdf5File(bytes, 0);
        var amplitude = file.Dataset("amplitude") ?? throw new UnusableInputException(
            $"this NetCDF-4 or HDF5 file is not an echogram: it has no variable named amplitude. It holds {InputFile.List(file.Root.Children().Select(child => child.Name))}.");
        if (amplitude.Space.Dimensions is not [var rows, var columns])
        {
            throw new UnusableInputException($"amplitude has {amplitude.Space.Rank} dimensions, and only two (time and fasttime) can be read.");
        }

        var count = InputLimits.CheckGrid("amplitude", (long)rows, (long)columns);
        InputLimits.CheckCompression("amplitude", count, bytes.Length);
        var warnings = new List<string>();
        var axes = ReadAxes(file, warnings);
        var samples = new Raster((int)rows, (int)columns, Unpack<float>(amplitude, count));
        var binsFirst = rows == columns ? BinsComeFirst(file, amplitude, warnings) : !axes.Fits((int)rows, (int)columns) && axes.Fits((int)columns, (int)rows);
        var recording = new Recording(
            Parameter(file, "season_name"), Parameter(file, "day_seg"), Parameter(file, "radar_name") ?? KnownInstrument(file), file.Root.Number("simulated") > 0);
        return axes.ToEchogram(binsFirst ? samples.Transposed() : samples, "netcdf", recording, warnings);
    }

    /// <summary>NSIDC keeps each field of the toolbox's structs as a variable of characters. Other writers use a global attribute.</summary>
    private static string? Parameter(Hdf5File file, string field) => MatFrame.Parameters
        .SelectMany(name => new[] { $"{name}(1).{field}", $"{name}.{field}" })
        .Select(name => Text(file.Dataset(name)))
        .Append(file.Root.Text(field))
        .FirstOrDefault(text => !string.IsNullOrEmpty(text));

    private static string? Text(NativeDataset? dataset)
    {
        const int longest = 1000;
        if (dataset is null || dataset.Type.Size > longest || Hdf5Numbers.Product(dataset.Space.Dimensions) is 0 or > longest)
        {
            return null;
        }

        return dataset.Type.Class switch
        {
            H5DataTypeClass.String or H5DataTypeClass.VariableLength => string.Concat(dataset.Read<string[]>()).Trim('\0', ' '),
            H5DataTypeClass.FixedPoint => string.Concat(Hdf5Numbers.Read<float>(dataset, longest).Select(code => (char)code)).Trim('\0', ' '),
            _ => null,
        };
    }

    // The attribute is free text, so it counts only if it begins with a radar's name.
    private static string? KnownInstrument(Hdf5File file) => file.Root.Text("instrument") is var name && (RadarKinds.IsFine(name) || RadarKinds.IsCoarse(name)) ? name : null;

    private static ArchiveVariables ReadAxes(Hdf5File file, List<string> warnings)
    {
        double[]? Values(string name) => file.Dataset(name) is { } dataset && Unpack<double>(dataset, InputLimits.VariableLength) is { Length: > 0 } values ? values : null;
        string? Units(string name) => file.Dataset(name)?.Text("units");
        double[]? Scaled(string name, double factor) => Values(name)?.Select(value => value * factor).ToArray();

        var clock = TimeUnits.Since(Units("time"));
        if (clock is null)
        {
            warnings.Add("The variable time is absent or its units name no date, so traces have no GPS time.");
        }

        return new ArchiveVariables
        {
            Time = Scaled("fasttime", TimeUnits.Seconds(Units("fasttime")) ?? 1e-6),
            TruncateBins = Values("Truncate_Bins"),
            ElevationCorrection = Values("Elevation_Correction"),
            Surface = Scaled("Surface", TimeUnits.Seconds(Units("Surface")) ?? 1),
            GpsTime = clock is var (unit, origin) ? Values("time")?.Select(time => LeapSeconds.GpsFromUtc(origin + time * unit)).ToArray() : null,
            Latitude = Values("lat"),
            Longitude = Values("lon"),
            Elevation = Values("altitude"),
            Roll = Scaled("roll", Units("roll")?.StartsWith("rad", StringComparison.OrdinalIgnoreCase) == true ? 1 : Math.PI / 180),
        };
    }

    /// <summary>Fill values are those stored, before the scale and offset (CF conventions, 8.1).</summary>
    private static T[] Unpack<T>(NativeDataset dataset, int limit)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T Attribute(string name, double absent) => T.CreateTruncating(dataset.Number(name) ?? absent);
        var unwritten = dataset.Type is { Class: H5DataTypeClass.FixedPoint, Size: 2 or 4, FixedPoint.IsSigned: true } ? 1 - Math.Pow(2, 8 * dataset.Type.Size - 1) : DefaultFill;
        var (fill, missing, scale, offset) = (Attribute("_FillValue", unwritten), Attribute("missing_value", double.NaN), Attribute("scale_factor", 1), Attribute("add_offset", 0));
        var values = Hdf5Numbers.Read<T>(dataset, limit);
        foreach (ref var vector in MemoryMarshal.Cast<T, Vector<T>>(values.AsSpan()))
        {
            var unpacked = vector * scale + new Vector<T>(offset);
            var absent = Vector.Equals(vector, new Vector<T>(fill)) | Vector.Equals(vector, new Vector<T>(missing)) | ~Vector.IsFinite(unpacked);
            vector = Vector.ConditionalSelect(absent, new Vector<T>(T.NaN), unpacked);
        }

        foreach (ref var value in values.AsSpan(^(values.Length % Vector<T>.Count)))
        {
            var unpacked = value * scale + offset;
            value = value == fill || value == missing || !T.IsFinite(unpacked) ? T.NaN : unpacked;
        }

        return values;
    }

    /// <summary>Lengths cannot tell the orientation of a square frame; its dimensions do.</summary>
    private static bool BinsComeFirst(Hdf5File file, NativeDataset amplitude, List<string> warnings)
    {
        static NativeObjectReference1[][]? Dimensions(IH5Dataset? dataset) => dataset?.Find("DIMENSION_LIST")?.Read<NativeObjectReference1[][]>();
        if (Dimensions(amplitude) is [[var first, ..], _])
        {
            return Dimensions(file.Dataset("fasttime")) is [[var bins, ..]] ? bins.Equals(first) : file.Root.Get(first).Text("NAME") == "fasttime";
        }

        warnings.Add("The variable amplitude is square and names no dimensions; it is taken as time by fasttime.");
        return false;
    }
}
