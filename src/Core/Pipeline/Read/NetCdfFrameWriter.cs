using IcePipeline.Formats.Hdf5;

namespace IcePipeline.Pipeline.Read;

/// <summary>Writes the layout that <see cref="NetCdfFrame"/> reads.</summary>
internal static class NetCdfFrameWriter
{
    private const int DaySeconds = 86_400;

    public static byte[] Write(Echogram echogram)
    {
        var axes = ArchiveVariables.Of(echogram);
        var utc = axes.GpsTime?.Select(LeapSeconds.UtcFromGps).ToArray() ?? [.. Enumerable.Repeat(double.NaN, echogram.Traces)];
        var midnight = Math.Floor(utc.FirstOrDefault(double.IsFinite) / DaySeconds) * DaySeconds;
        using var output = new MemoryStream();
        var writer = new Hdf5Writer(output, []);
        var members = new List<(string, long)>();
        long Add(string name, IEnumerable<double>? values, string units, params Hdf5Attribute[] attributes)
        {
            if (values?.ToArray() is not { } array)
            {
                return Hdf5Messages.Undefined;
            }

            members.Add((name, writer.AddDataset<double>(array, [array.Length], [.. attributes, Hdf5Attribute.Text("units", units)])));
            return members[^1].Item2;
        }

        var time = Add("time", utc.Select(seconds => seconds - midnight), $"seconds since {DateTime.UnixEpoch.AddSeconds(midnight):yyyy-MM-dd} 00:00:00", Dimension("time"));
        var fastTime = Add("fasttime", axes.Time!.Select(seconds => seconds * 1e6), "microseconds", Dimension("fasttime"));
        var perTrace = writer.AddDimensionList(time);
        Add("lat", axes.Latitude, "degrees_north", perTrace);
        Add("lon", axes.Longitude, "degrees_east", perTrace);
        Add("altitude", axes.Elevation, "meters", perTrace);
        Add("roll", axes.Roll?.Select(double.RadiansToDegrees), "degrees", perTrace);
        Add("Surface", axes.Surface, "seconds", perTrace);
        if (axes.ElevationCorrection is not null)
        {
            Add("Elevation_Correction", axes.ElevationCorrection, "1", perTrace);
            Add("Truncate_Bins", axes.TruncateBins, "1", writer.AddDimensionList(fastTime));
        }

        Hdf5Attribute[] amplitude = [writer.AddDimensionList(time, fastTime), Hdf5Attribute.Text("units", "dB"), Hdf5Attribute.Number("_FillValue", float.NaN)];
        members.Add(("amplitude", writer.AddDataset<float>(echogram.Samples.Values, [echogram.Traces, echogram.Bins], amplitude)));
        writer.Finish(writer.AddGroup(members, Describe(echogram.Recording)));
        return output.ToArray();
    }

    private static Hdf5Attribute[] Dimension(string name) => [Hdf5Attribute.Text("CLASS", "DIMENSION_SCALE"), Hdf5Attribute.Text("NAME", name)];

    private static IEnumerable<Hdf5Attribute> Describe(Recording recording) =>
        new (string Name, string? Text)[] { ("season_name", recording.Season), ("day_seg", recording.Segment), ("radar_name", recording.Radar) }
            .Where(note => note.Text is not null)
            .Select(note => Hdf5Attribute.Text(note.Name, note.Text!))
            .Concat(recording.Simulated ? [Hdf5Attribute.Number("simulated", 1)] : []);
}
