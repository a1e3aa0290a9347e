using System.Globalization;
using nietras.SeparatedValues;

namespace Islands.Cli.Tests.Studies;

internal static class Csv
{
    /// <summary>Each row's cells by their columns' titles.</summary>
    public static List<Dictionary<string, string>> Read(string path)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(path);
        var rows = new List<Dictionary<string, string>>();
        foreach (var row in reader)
        {
            rows.Add([]);
            foreach (var title in reader.Header.ColNames)
            {
                rows[^1][title] = row[title].ToString();
            }
        }

        return rows;
    }

    public static double Number(this Dictionary<string, string> row, string title) =>
        double.Parse(row[title], CultureInfo.InvariantCulture);
}
