using System.IO.Compression;
using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Tables;

namespace IcePipeline.Pipeline.Date.Climate;

/// <summary>Reads a grid of means from a table, which may be gzipped. With no header its columns are longitude, latitude and accumulation.</summary>
internal static class ClimateTable
{
    private static readonly TableColumn Accumulation = new(
        ["accumulation", "smb", "meanaccumulation", "value"],
        TableColumn.UnitsOf((1, "m mwe mweperyear mweyr mweyr1 mwea1 myr myr1"), (0.001, "mm mmwe mmweq mmweperyear mmweyr mmweyr1 mmwea1 mmyr mmyr1 kgm2 kgm2yr kgm2yr1 kgm2a1")));

    private static readonly TableColumn Temperature = new(["temperature", "meantemperature", "temp"], TableColumn.UnitsOf((1, "c degc celsius k kelvin")));

    /// <param name="start">The file's first bytes.</param>
    public static ClimateGrid Read(TableFile file, byte[] start)
    {
        try
        {
            var text = start is [0x1f, 0x8b, ..] ? file with { Open = () => new GZipStream(file.Open(), CompressionMode.Decompress) } : file;
            return Read(new TextTable(text, TableColumn.Latitude, Accumulation, TableColumn.Longitude, Temperature), start);
        }
        catch (InvalidDataException fault)
        {
            throw new UnusableInputException($"{file.Name}: the gzip archive is damaged.", fault);
        }
    }

    private static ClimateGrid Read(TextTable table, byte[] start)
    {
        FoundColumn Required(TableColumn column, int place) => !table.HasHeader ? new FoundColumn(place, "", "", null) : table.Find(column)
            ?? throw new UnusableInputException($"{table.Name}: a table of climate needs the columns longitude, latitude and accumulation. It has {table.Headings}.");
        var (longitude, latitude, accumulation, temperature) = (Required(TableColumn.Longitude, 0), Required(TableColumn.Latitude, 1), Required(Accumulation, 2), table.Find(Temperature));
        var rows = table.Rows.Take(InputLimits.VariableLength + 1)
            .Select(row => (North: table.Number(row, latitude), East: table.Number(row, longitude), Amount: table.Number(row, accumulation), Degrees: table.Number(row, temperature)))
            .ToList();
        InputLimits.Check($"{table.Name}: the number of rows", rows.Count, InputLimits.VariableLength);

        // No ice sheet gets 10 m of water a year, and none under 10 mm, so the values tell their unit.
        var metresPerUnit = accumulation.Factor ?? (2 * rows.Count(row => Math.Abs(row.Amount) > 10) > rows.Count(row => Math.Abs(row.Amount) > 0) ? 0.001 : 1);
        return new ClimateGrid(
            InputFile.Parse(table.Name, start, () => new GridNodes([.. rows.Select(row => row.North)], [.. rows.Select(row => row.East)])),
            new ClimateSeries("accumulation", null, [[.. rows.Select(row => metresPerUnit * row.Amount)]]),
            temperature is null ? null : new ClimateSeries("temperature", null, [[.. rows.Select(row => ClimateUnits.Celsius(row.Degrees))]]));
    }
}
