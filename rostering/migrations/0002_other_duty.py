from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rostering", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="absence",
            name="reason",
            field=models.CharField(
                choices=[
                    ("leave", "Leave"),
                    ("sick", "Sick"),
                    ("training", "Training"),
                    ("duty", "Other duty"),
                    ("other", "Other"),
                ],
                default="leave",
                max_length=10,
                verbose_name="reason",
            ),
        ),
        migrations.AlterField(
            model_name="historicalabsence",
            name="reason",
            field=models.CharField(
                choices=[
                    ("leave", "Leave"),
                    ("sick", "Sick"),
                    ("training", "Training"),
                    ("duty", "Other duty"),
                    ("other", "Other"),
                ],
                default="leave",
                max_length=10,
                verbose_name="reason",
            ),
        ),
    ]
