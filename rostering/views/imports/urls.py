from django.urls import path

from . import sheets, ward_file

urlpatterns = [
    path("upload-ward/", ward_file.upload, name="ward_upload"),
    path("wards/<slug:code>/import/", sheets.page, name="ward_import"),
    path("wards/<slug:code>/import/<slug:kind>.xlsx", sheets.template, name="import_template"),
    path("wards/<slug:code>/import/words/<int:id>/forget/", sheets.forget, name="import_forget"),
]
