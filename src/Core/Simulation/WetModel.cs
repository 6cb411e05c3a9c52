using IcePipeline.Common;
using IcePipeline.Formats.Hdf5;
using static IcePipeline.Formats.Hdf5.NetCdfWriter;

namespace IcePipeline.Simulation;

/// <summary>A climate model's file with a known fault: it has a simulated segment's true yearly snow, and a fifth more.</summary>
internal static class WetModel
{
    private const double Excess = 1.2, CellMetres = 500;
    private const int Rows = 3;

    public static void Write(Stream stream, SimulatedSegment segment, int traces)
    {
        var (file, flight, traceMetres) = (new NetCdfWriter(stream), segment.Scene.Flight, segment.Scene.Radar.TraceMetres);
        var (years, columns) = (segment.Snow.Years - 1, (int)(traces * traceMetres / CellMetres) + 2);
        var origin = new DateOnly(flight.Date.Year - years - 1, 9, 1);
        int Start(int year) => origin.AddYears(year).DayNumber - origin.DayNumber;
        var time = file.AddCoordinate(
            "time", [.. Enumerable.Range(0, years).Select(Start)], Text("units", FormattableString.Invariant($"days since {origin:yyyy-MM-dd}")), Text("bounds", "time_bounds"));
        var (ends, across, along) = (Index("ends", 2), Index("across", Rows), Index("along", columns));
        file.AddVariable<int>("time_bounds", time, ends, (year, bounds) => (bounds[0], bounds[1]) = (Start(year), Start(year + 1)));

        // The middle row follows the track. The simulated snow does not change across it.
        var track = Enumerable.Range(0, columns).Select(column => segment.Position((int)(column * CellMetres / traceMetres))).ToList();
        IEnumerable<(double Latitude, double Longitude)> Places(int row) =>
            track.Select(place => Geodesy.Step(place.Latitude, place.Longitude, flight.HeadingRadians + Math.PI / 2, (row - 1) * CellMetres));
        file.AddVariable<double>("latitude", across, along, (row, values) => Places(row).Select(place => place.Latitude).ToArray().CopyTo(values), Text("units", "degrees_north"));
        file.AddVariable<double>("longitude", across, along, (row, values) => Places(row).Select(place => place.Longitude).ToArray().CopyTo(values), Text("units", "degrees_east"));

        var (maps, masses) = (file.BeginVariable<float>([time, across, along], [1, Rows, columns]), Enumerable.Range(0, columns).Select(column => segment.Snow.MassAbove(column * CellMetres)).ToList());
        for (var year = 0; year < years; year++)
        {
            var row = masses.ConvertAll(mass => (float)(1000 * Excess * (mass[years + 1 - year] - mass[years - year])));
            maps.Add([year, 0, 0], [.. Enumerable.Repeat(row, Rows).SelectMany(values => values)]);
        }

        file.EndVariable("smb", [time, across, along], maps, Text("units", "kg m-2"));
        file.Finish([("title", "Simulated surface mass balance, made 20% too wet")]);

        NetCdfDimension Index(string name, int length) => file.AddCoordinate(name, [.. Enumerable.Range(0, length)]);
    }
}
