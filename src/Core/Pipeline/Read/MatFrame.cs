using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Matlab;

namespace IcePipeline.Pipeline.Read;

/// <summary>The MAT frames of CReSIS, plain or compressed FMCW, and those of the training sets.</summary>
internal static class MatFrame
{
    /// <summary>The toolbox's structs that may name the season, the segment and the radar.</summary>
    public static readonly string[] Parameters = ["param_records", "param_qlook", "param_get_heights", "param_csarp", "param_sar", "param_array", "param_combine"];

    private static readonly string[] LabelVariables = ["layer", "layer_binary", "raster", "vec_layer", "groundTruth"];

    private static readonly MatSelection Selection = new(
        [
            "Time", "Truncate_Bins", "Elevation_Correction", "Surface", "GPS_time", "Latitude", "Longitude", "Elevation", "Roll", "file_type", "simulated",
            .. Parameters.SelectMany(name => (string[])[$"{name}.season_name", $"{name}.day_seg", $"{name}.radar_name"]),
        ],
        ["Data", "data", "echo_tmp"]);

    public static Echogram Read(string name, byte[] bytes)
    {
        var (file, format) = (MatFile.Read(bytes, Selection), MatFile.FormatOf(bytes));
        if (file.Grid("Data") is { } power)
        {
            return ReadArchiveFrame(file, power, format);
        }

        if ((file.Grid("echo_tmp") ?? file.Grid("data")) is { ByColumn: { Rows: > 1, Columns: > 1 } picture })
        {
            return UnscaledFrame.Read(picture, format) with { Recording = ReadRecording(file) };
        }

        throw CompanionKind(file) is { } kind
            ? new NotAFrameException(name, kind)
            : new UnusableInputException($"this MAT file is not an echogram: it has no numeric matrix named Data, data or echo_tmp. It holds {InputFile.List(file.Fields.Keys)}.");
    }

    /// <summary>Which of the files that lie beside frames this is, if any. It needs <c>file_type</c> to have been read.</summary>
    public static string? CompanionKind(MatStruct file) => file.Text("file_type") switch
    {
        "layer_organizer" => "layer organizer file",
        var type when type == "layer" || file["layerData"] is not null || file["twtt"] is not null => "layer file",
        _ => LabelVariables.Any(file.Fields.ContainsKey) ? "label file" : null,
    };

    public static MatStruct Variables(Echogram echogram)
    {
        var (axes, recording) = (ArchiveVariables.Of(echogram), echogram.Recording);
        static MatValue? Row(double[]? values) => values is null ? null : MatNumbers.Row(values);
        static MatValue? Text(string? text) => string.IsNullOrEmpty(text) ? null : new MatText(text);
        static MatStruct Present(params (string Name, MatValue? Value)[] fields) =>
            new(new(fields.Where(field => field.Value is not null).Select(field => KeyValuePair.Create(field.Name, field.Value!))));

        var parameters = Present(("day_seg", Text(recording.Segment)), ("season_name", Text(recording.Season)), ("radar_name", Text(recording.Radar)));
        return Present(
            ("Data", new MatGrid(Power.FromDecibels(echogram.Samples))),
            ("Time", MatNumbers.Column(axes.Time!)),
            ("Truncate_Bins", Row(axes.TruncateBins)),
            ("Elevation_Correction", Row(axes.ElevationCorrection)),
            ("Surface", Row(axes.Surface)),
            ("GPS_time", Row(axes.GpsTime)),
            ("Latitude", Row(axes.Latitude)),
            ("Longitude", Row(axes.Longitude)),
            ("Elevation", Row(axes.Elevation)),
            ("Roll", Row(axes.Roll)),
            ("param_records", parameters.Fields.Count > 0 ? parameters : null),
            ("simulated", Row(recording.Simulated ? [1] : null)));
    }

    private static Echogram ReadArchiveFrame(MatStruct file, MatGrid power, string format)
    {
        var axes = new ArchiveVariables
        {
            Time = file.Numbers("Time"),
            TruncateBins = file.Numbers("Truncate_Bins"),
            ElevationCorrection = file.Numbers("Elevation_Correction"),
            Surface = file.Numbers("Surface"),
            GpsTime = file.Numbers("GPS_time"),
            Latitude = file.Numbers("Latitude"),
            Longitude = file.Numbers("Longitude"),
            Elevation = file.Numbers("Elevation"),
            Roll = file.Numbers("Roll"),
        };
        var (samples, warnings) = (power.ByColumn, new List<string>());
        if (!axes.Fits(samples.Rows, samples.Columns) && axes.Fits(samples.Columns, samples.Rows))
        {
            samples = samples.Transposed();
            warnings.Add("Data is stored as traces by bins, and was turned to fit Time.");
        }

        if (power.WasComplex)
        {
            warnings.Add("Data is complex; its squared magnitude is taken as the power.");
        }

        ToDecibels(samples, warnings);
        return axes.ToEchogram(samples, format, ReadRecording(file), warnings);
    }

    private static void ToDecibels(Raster samples, List<string> warnings)
    {
        if (Power.LooksLikeDecibels(samples.Values))
        {
            warnings.Add("All of Data lies between 1 and 400, too narrow a range for power, and is taken to be in dB already.");
            samples.Values.AsSpan().Replace(0, float.NaN);
            Power.KeepFinite(samples.Values);
            return;
        }

        // Nearly every frame has no negative sample, which is quicker to see than to take a sample.
        float[] sample = Power.AnyNegative(samples.Values) ? [.. Power.Sample(samples)] : [];
        var negative = sample.Count(value => value < 0);
        if (negative > sample.Length / 20 && sample.Average(MathF.Abs) is > 1 and < 400)
        {
            warnings.Add("Data has negative values of the size of decibels, and is taken to be in dB already.");
            Power.KeepFinite(samples.Values);
            return;
        }

        if (negative > 0)
        {
            warnings.Add($"About {100.0 * negative / sample.Length:0.##}% of Data is negative, which power cannot be; those samples are ignored.");
        }

        Power.ToDecibels(samples.Values);
    }

    private static Recording ReadRecording(MatStruct file)
    {
        string? First(string field) => Parameters.Select(name => (file[name] as MatStruct)?.Text(field)).FirstOrDefault(text => text is not null);
        return new Recording(First("season_name"), First("day_seg"), First("radar_name"), file.Numbers("simulated") is [not 0]);
    }
}
