from django.urls import path

from conformity.pages.access import views

app_name = "accounts"
urlpatterns = [
    path("set-up/<str:token>/", views.set_up_laboratory, name="set-up"),
    path("sign-in/", views.sign_in, name="sign-in"),
    path("sign-in/code/", views.give_code, name="code"),
    path("sign-out/", views.sign_out, name="sign-out"),
    path("password/forgotten/", views.forgotten_password, name="forgotten-password"),
    path("password/<int:pk>/<str:token>/", views.new_password, name="new-password"),
    path("account/", views.overview, name="account"),
    path("account/password/", views.change_password, name="change-password"),
    path("account/authenticator/", views.add_authenticator, name="add-authenticator"),
    path("account/authenticator/remove/", views.remove_authenticator, name="remove-authenticator"),
    path("account/still-here/", views.still_here, name="still-here"),
]
